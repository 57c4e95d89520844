// All frames of a run in one NetCDF 4 file, by the CF conventions. NetCDF 4 is HDF5 with named
// dimensions, so every build can write it.
#include <fmt/format.h>

#include <cmath>

#include "base/version.hpp"
#include "io/export.hpp"
#include "io/frame.hpp"
#include "io/ownership.hpp"
#include "io/run_folder.hpp"

namespace sharpwave {
namespace {

class NetcdfWriter {
 public:
  NetcdfWriter(const Path& path, const Hdf5File& frame, const std::vector<double>& times)
      : file_(path, Hdf5File::Mode::create),
        grid_(read_header(frame)),
        axes_(axis_names.rend() - grid_.dimension, axis_names.rend()),
        frames_(std::ssize(times)) {
    describe("/",
             {{"Conventions", "CF-1.8"}, {"source", fmt::format("{} {}", export_mark, version)}});
    for (const auto& [from, to] : {std::pair{"title", "title"}, {"changes", "history"}}) {
      if (const std::string text = frame.attribute(from).text; !text.empty())
        file_.set_attribute(to, text);
    }
    // A problem has no units and no date, but CF and GDAL demand them.
    add_coordinate("time", times);
    describe("time", {{"axis", "T"},
                      {"standard_name", "time"},
                      {"units", "seconds since 1970-01-01 00:00:00"},
                      {"calendar", "proleptic_gregorian"}});
    for (const std::string& axis : axes_) {
      add_coordinate(axis, frame.read(axis));
      describe(
          axis,
          {{"axis", std::string(1, "XYZ"[axis[0] - 'x'])}, {"long_name", axis}, {"units", "m"}});
      describe(axis,
               {axis == "z" ? std::pair{"positive", std::string("up")}
                            : std::pair{"standard_name", "projection_" + axis + "_coordinate"}});
    }
  }

  void add_constant(const Hdf5File& from, const std::string& dataset) {
    file_.write(name_for(dataset), shape_of(grid_), values_of(from, dataset));
    declare(dataset, axes_);
  }

  /// A mean is missing until its window begins.
  void add_layer(const Hdf5File& frame, const std::string& dataset, std::int64_t index) {
    Shape shape = shape_of(grid_);
    shape.insert(shape.begin(), frames_);
    file_.write_layer(name_for(dataset), shape, index,
                      frame.has(dataset) ? values_of(frame, dataset)
                                         : std::vector<double>(grid_.cells.product(), NAN));
    if (index > 0) return;
    Names axes = axes_;
    axes.insert(axes.begin(), "time");
    declare(dataset, axes);
  }

  void commit() {
    file_.name_dimensions(dimensions_);
    file_.commit();
  }

 private:
  void describe(const std::string& object,
                const std::vector<std::pair<const char*, std::string>>& attributes) {
    for (const auto& [name, text] : attributes) file_.set_attribute(name, text, object);
  }

  void add_coordinate(const std::string& name, const std::vector<double>& values) {
    file_.write(name, {std::ssize(values)}, values);
    dimensions_[name] = {name};
  }

  std::string name_for(const std::string& dataset) {
    std::string& name = names_[dataset];
    if (name.empty()) {
      for (name = label_of(dataset); file_.has(name);) name += '_';
    }
    return name;
  }

  void declare(const std::string& dataset, const Names& axes) {
    const std::string name = name_for(dataset);
    dimensions_[name] = axes;
    file_.set_attribute("long_name", label_of(dataset), name);
    file_.set_attribute("_FillValue", double{NAN}, name);
  }

  std::vector<double> values_of(const Hdf5File& from, const std::string& dataset) const {
    if (from.shape(dataset) != shape_of(grid_))
      throw InputError(from.path().string() + " is of another grid than the last frame");
    mention_damage(from, dataset);
    return from.read(dataset);
  }

  Hdf5File file_;
  Grid grid_;
  Names axes_;  // the slowest first
  std::int64_t frames_;
  std::map<std::string, std::string> names_;  // of the frames' datasets
  std::map<std::string, Names> dimensions_;
};

}  // namespace

int export_netcdf(const Path& run, const Path& path, bool overwrite) {
  std::vector<Path> frames;
  std::vector<double> times;
  for (const int number : frames_in(run)) {
    frames.push_back(run / file_names::frame(number));
    times.push_back(Hdf5File(frames.back()).number_attribute("time"));
  }
  if (frames.empty()) throw InputError(run.string() + " holds no frames");
  require_replaceable(path, is_exported_hdf5(path));
  if (is_taken(path) && !overwrite)
    throw InputError(path.string() + " exists; add --overwrite to replace it");
  if (path.has_parent_path()) make_folders(path.parent_path());

  const Hdf5File last(frames.back());
  const Hdf5File material(run / file_names::material);
  const Names datasets = field_datasets(last);
  NetcdfWriter writer(path, last, times);
  for (std::size_t n = 0; n < frames.size(); ++n) {
    const Hdf5File frame(frames[n]);
    for (const std::string& dataset : datasets)
      writer.add_layer(frame, dataset, static_cast<std::int64_t>(n));
  }
  for (const std::string& dataset : field_datasets(material)) {
    if (index_of(datasets, dataset) < 0) writer.add_constant(material, dataset);
  }
  writer.commit();
  return static_cast<int>(frames.size());
}

}  // namespace sharpwave
