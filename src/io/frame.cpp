#include "io/frame.hpp"

#include <fmt/format.h>

#include "base/version.hpp"

namespace sharpwave {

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
