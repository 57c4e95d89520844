// Samples from an array in HDF5, NetCDF or .npy.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "data/array_file.hpp"
#include "data/formats.hpp"
#include "data/headings.hpp"
#include "io/hdf5_file.hpp"

namespace sharpwave {
namespace {

/// The one that the problem names; else that with the field's name; else the only one that is no
/// coordinate.
std::string choose_array(const ArrayFile& arrays, const DataFile& file) {
  const std::string wanted = file.dataset.empty() ? file.field : file.dataset;
  if (!file.dataset.empty() && arrays.has(wanted)) return wanted;
  for (const char* group : {"state/", "material/", "fields/", ""}) {
    if (arrays.has(group + wanted)) return group + wanted;
  }
  const Names all = arrays.arrays();
  if (const int index = index_ignoring_case(all, wanted); index >= 0) return all[index];
  Names fields;
  std::size_t rank = 1;
  for (const std::string& name : all) {
    const Shape shape = arrays.shape(name);
    const auto own_rank = static_cast<std::size_t>(
        std::ranges::count_if(shape, [](std::int64_t length) { return length > 1; }));
    const bool is_coordinate = index_of(arrays.dimensions(name), name) >= 0 ||
                               (own_rank == 1 && Heading(name).axis() >= 0) ||
                               !match(name, ".*_(bnds|bounds)").empty();
    if (is_coordinate || own_rank < rank) continue;
    if (own_rank > rank) fields.clear();
    rank = own_rank;
    fields.push_back(name);
  }
  // A frame has the names of its own equation, and another field of it is never meant.
  const bool is_frame =
      fields.size() == 1 && !arrays.attribute(fields[0], "checksum").numbers.empty();
  if (file.dataset.empty() && fields.size() == 1 && !is_frame) return fields[0];
  file.refuse(fmt::format("has no dataset '{}'; name one with dataset = \"...\"{}", wanted,
                          fields.empty() ? "" : ": " + suggest(wanted, fields)));
}

/// "hours since 2024-05-01" makes the times seconds after that.
void apply_time_units(const std::string& units, const std::string& calendar, const DataFile& file,
                      Reading& reading) {
  const Names parts = match(lower_case(units), " *([a-z]+) +since +(.*)");
  if (parts.empty()) return;
  const std::pair<std::string_view, double> lengths[] = {
      {"days", 86400},        {"hours", 3600},        {"minutes", 60},      {"seconds", 1},
      {"milliseconds", 1e-3}, {"microseconds", 1e-6}, {"nanoseconds", 1e-9}};
  const auto* length = std::ranges::find_if(lengths, [&](const auto& entry) {
    return entry.first.starts_with(parts[1]) && parts[1] != "m";
  });
  reading.epoch = parse_moment(parts[2]);
  if (length == std::end(lengths) || !reading.epoch)
    file.refuse(fmt::format("cannot read the unit of time '{}'", excerpt(units, 80)));
  // Before 1583 the standard calendar is the Julian one.
  const bool is_gregorian =
      calendar == "proleptic_gregorian" ||
      (index_of({"", "standard", "gregorian"}, calendar) >= 0 && reading.epoch->seconds > -1.22e10);
  if (!is_gregorian && !file.zero_date.empty())
    file.refuse("its calendar is not the Gregorian one, so origin must be a number of seconds");
  reading.epoch->has_zone = true;  // UTC, unless it names another
  for (double& time : reading.positions[0]) time *= length->second;
}

std::vector<double> read_coordinates(const std::shared_ptr<ArrayFile>& arrays, Dimension& dimension,
                                     const DataFile& file) {
  const std::string& name = dimension.coordinates;
  const Shape shape = arrays->has(name) ? arrays->shape(name) : Shape{};
  std::vector<double> positions;
  if (!shape.empty() && count_of(shape) == dimension.length)
    positions = cf_values(arrays, name).read(Shape(shape.size()), shape);
  dimension.is_reversed = !positions.empty() && positions.front() > positions.back();
  if (dimension.is_reversed) std::ranges::reverse(positions);
  if (positions.empty() || !std::isfinite(positions[0]) ||
      std::ranges::adjacent_find(positions, std::not_fn(std::less())) != positions.end()) {
    file.refuse(
        fmt::format("'{}' must be a list of {} positions that only rise or only fall, as {} is "
                    "the axis of that length",
                    name, dimension.length, data_axis_names[dimension.axis]));
  }
  return positions;
}

/// The centres of so many cells between the stated bounds, or the grid's own.
std::vector<double> implied_positions(const Dimension& dimension, const Shape& shape,
                                      const DataFile& file, const Grid& grid) {
  const int axis = dimension.axis;
  if (axis == time_axis) file.refuse("has no times");
  if (!file.bounds && dimension.length != grid.cells[axis]) {
    file.refuse(
        fmt::format("has the shape ({}), not the grid's ({}), and no coordinates; say what "
                    "it covers with lower and upper, or with x = 1 that x comes first",
                    fmt::join(shape, ", "), fmt::join(shape_of(grid), ", ")));
  }
  Grid cells = grid;
  if (file.bounds) std::tie(cells.lower, cells.upper) = *file.bounds;
  cells.cells[axis] = static_cast<int>(dimension.length);
  std::vector<double> positions(dimension.length);
  for (int i = 0; i < cells.cells[axis]; ++i) positions[i] = cells.position(axis, i + 0.5);
  return positions;
}

void read_units(const ArrayFile& arrays, const Dimension& dimension, const DataFile& file,
                Reading& reading) {
  const std::string& name = dimension.coordinates;
  const std::string units = arrays.attribute(name, "units").text;
  const bool is_angle =
      units.empty() ? Heading(name).is_angle() : lower_case(units).starts_with("deg");
  if (is_angle && reading.fits_on_globe()) reading.degrees = Reading::Degrees::yes;
  const bool is_frame = !arrays.attribute(name, "lower").numbers.empty();
  if (units.empty() && !is_frame && reading.degrees == Reading::Degrees::no &&
      looks_geographic(reading, file))
    reading.degrees = Reading::Degrees::perhaps;
  if (reading.unit.empty() || dimension.axis == 0) reading.unit = units;
  if (dimension.axis == time_axis)
    apply_time_units(units, lower_case(arrays.attribute(name, "calendar").text), file, reading);
}

}  // namespace

std::vector<double> read_box(const ReadWindow& read, const std::vector<Dimension>& dimensions,
                             const Box& box) {
  Shape start;
  Shape count;
  for (const Dimension& dimension : dimensions) {
    const int slot = dimension.axis % time_axis;
    count.push_back(slot < 0 ? 1 : box.extent()[slot]);
    start.push_back(slot < 0                ? 0
                    : dimension.is_reversed ? dimension.length - box.end[slot]
                                            : box.begin[slot]);
  }
  const std::vector<double> window = read(start, count);
  const Shape strides = strides_of(count);
  std::array<Offset, 3> steps{};
  Offset first = 0;
  for (std::size_t d = 0; d < dimensions.size(); ++d) {
    if (dimensions[d].axis < 0) continue;
    steps[dimensions[d].axis % time_axis] = dimensions[d].is_reversed ? -strides[d] : strides[d];
    if (dimensions[d].is_reversed) first += (count[d] - 1) * strides[d];
  }
  std::vector<double> samples;
  samples.reserve(window.size());
  for_cells({{0, 0, 0}, box.extent()}, [&](const Index3& at) {
    samples.push_back(window[first + at[0] * steps[0] + at[1] * steps[1] + at[2] * steps[2]]);
  });
  return samples;
}

Reading read_array(const std::shared_ptr<ArrayFile>& arrays, const DataFile& file,
                   const Grid& grid) {
  if (file.column.given()) file.refuse("is no table; choose an array with dataset, not column");
  const std::string array = choose_array(*arrays, file);
  arrays->check(array);
  std::vector<Dimension> dimensions = find_dimensions(*arrays, array, file, grid);

  Reading reading;
  reading.axes.clear();
  reading.are_cells = true;
  for (Dimension& dimension : dimensions) {
    if (dimension.axis < 0) continue;
    reading.axes.push_back(dimension.axis);
    std::vector<double>& positions = reading.positions[dimension.axis % time_axis];
    // With stated bounds, coordinates that have a dimension's name still say which way it runs.
    if (!dimension.coordinates.empty() && !(file.bounds && dimension.name.empty()))
      positions = read_coordinates(arrays, dimension, file);
    if (dimension.coordinates.empty() || file.bounds)
      positions = implied_positions(dimension, arrays->shape(array), file, grid);
  }
  std::ranges::sort(reading.axes);
  for (const Dimension& dimension : dimensions) {
    if (dimension.axis >= 0 && !dimension.coordinates.empty() && !file.bounds)
      read_units(*arrays, dimension, file, reading);
  }

  const CfValues values = cf_values(arrays, array);
  const auto text = [&](const char* name) {
    return lower_case(arrays->attribute(array, name).text);
  };
  reading.declares_gaps = values.declares_gaps || array.starts_with("state/");
  reading.value_unit = text("units");
  reading.is_depth =
      text("positive").empty()
          ? Heading(array).is_depth() || text("standard_name").find("depth") != std::string::npos
          : text("positive") == "down";
  reading.read = std::bind_front(read_box, values.read, dimensions);
  return reading;
}

}  // namespace sharpwave
