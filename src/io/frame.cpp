#include "io/frame.hpp"

#include <fmt/format.h>

#include "base/notice.hpp"
#include "base/version.hpp"
#include "base/world.hpp"

namespace sharpwave {
namespace {

Names datasets_in(const Hdf5File& file, const Names& groups) {
  Names datasets;
  const Names present = file.members("/");
  for (const std::string& group : groups) {
    if (index_of(present, group) < 0) continue;
    for (const std::string& name : file.members(group))
      datasets.push_back(fmt::format("{}/{}", group, name));
  }
  return datasets;
}

Names field_groups(const Hdf5File& file) {
  Names groups{"state", "fields", "mean", "rms", "material"};
  // In a frame without such maps, these names may be links to a user's fields.
  if (file.has_attribute("extremes_from"))
    groups.insert(groups.end() - 1, {"max", "min", "arrival"});
  return groups;
}

}  // namespace

void write_header(Hdf5File& file, const Grid& grid, const Box& block) {
  file.set_attribute("format_version", format_version);
  file.set_attribute("sharpwave_version", std::string(version));
  for (int axis = 0; axis < grid.dimension; ++axis) {
    std::vector<double> centers;
    if (block.begin[(axis + 1) % 3] == 0 &&
        block.begin[(axis + 2) % 3] == 0) {  // one line of blocks
      for (int i = block.begin[axis]; i < block.end[axis]; ++i)
        centers.push_back(grid.position(axis, i + 0.5));
    }
    file.write_part(axis_names[axis], grid.cells[axis], block.begin[axis], centers);
    file.set_attribute("lower", grid.lower[axis], axis_names[axis]);
    file.set_attribute("upper", grid.upper[axis], axis_names[axis]);
  }
}

void write_group(Hdf5File& file, const std::string& group, const Names& names, const Grid& grid,
                 const HostField& field) {
  for (int c = 0; c < field.layout.components; ++c)
    file.write(group + "/" + names[c], grid, field, c);
}

void read_group(const Hdf5File& file, const std::string& group, const Names& names,
                const Grid& grid, const HostField& field) {
  for (int c = 0; c < field.layout.components; ++c)
    file.read(group + "/" + names[c], grid, field, c);
}

Names field_datasets(const Hdf5File& file) { return datasets_in(file, field_groups(file)); }

std::string label_of(const std::string& dataset) {
  const std::string group = dataset.substr(0, dataset.find('/'));
  const bool is_summary = index_of({"mean", "rms", "max", "min", "arrival"}, group) >= 0;
  return dataset.substr(group.size() + 1) + (is_summary ? "_" + group : "");
}

std::string edges_dataset(int axis) { return fmt::format("edges/{}_edge", axis_names[axis]); }

void write_edges(Hdf5File& file, const Grid& grid) {
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<double> edges;
    for (int i = 0; i <= grid.cells[axis] && world::is_root(); ++i)
      edges.push_back(axis < grid.dimension ? grid.position(axis, i) : (i - 0.5) * grid.spacing(0));
    file.write_part(edges_dataset(axis), grid.cells[axis] + 1, 0, edges);
  }
}

void label_fields(Hdf5File& file, const Grid& grid) {
  const Names axes(axis_names.rend() - grid.dimension, axis_names.rend());
  std::map<std::string, Names> dimensions;
  for (const std::string& axis : axes) dimensions[axis] = {axis};
  for (const std::string& edges : datasets_in(file, {"edges"})) dimensions[edges] = {edges};
  for (const std::string& dataset : datasets_in(file, {"restart"})) dimensions[dataset] = axes;
  const bool has_time = file.has("time");
  Names reserved = field_groups(file);
  reserved.insert(reserved.end(), {"x", "y", "z", "restart"});
  for (const std::string& dataset : field_datasets(file)) {
    dimensions[dataset] = axes;
    if (has_time) file.set_attribute("coordinates", std::string("time"), dataset);
    std::string name = label_of(dataset);
    while (file.has(name) || index_of(reserved, name) >= 0) name += '_';
    file.link(dataset, name);
  }
  file.name_dimensions(dimensions);
}

void require_intact(const Path& path) {
  world::together([&] {
    const Hdf5File file(path);
    Names datasets = field_datasets(file);
    for (const std::string& dataset : datasets_in(file, {"restart"})) datasets.push_back(dataset);
    datasets.insert(datasets.end(), axis_names.begin(),
                    axis_names.begin() + read_header(file).dimension);
    for (std::size_t n = world::rank(); n < datasets.size(); n += world::size()) {
      if (!file.is_intact(datasets[n])) {
        throw ResourceError(fmt::format("{} is damaged, or has been changed: {} fails its checksum",
                                        path.string(), datasets[n]));
      }
    }
  });
}

void mention_damage(const Hdf5File& file, const std::string& dataset) {
  if (file.has_attribute("sharpwave_version") && !file.is_intact(dataset)) {
    notice(fmt::format("warning: {} is damaged, unless you have changed it: {} fails its checksum",
                       file.path().string(), dataset));
  }
}

Grid read_header(const Hdf5File& file) {
  Grid grid;
  grid.origin = {file.path().string(), 0, ""};
  if (const double found = file.number_attribute("format_version"); found > format_version) {
    grid.origin.refuse(
        fmt::format("has format version {}, and needs a later Sharpwave than {}", found, version));
  }
  for (int axis = 0; axis == 0 || (axis < 3 && file.has(axis_names[axis])); ++axis) {
    grid.dimension = axis + 1;
    grid.cells[axis] = static_cast<int>(file.shape(axis_names[axis]).at(0));
    grid.lower[axis] = file.number_attribute("lower", axis_names[axis]);
    grid.upper[axis] = file.number_attribute("upper", axis_names[axis]);
  }
  return grid;
}

}  // namespace sharpwave
