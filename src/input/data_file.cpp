#include "input/data_file.hpp"

#include <fmt/format.h>

#include "data/dates.hpp"
#include "data/open.hpp"

namespace sharpwave {
namespace {

Point read_point(const Setting& list, int dimension) {
  if (static_cast<int>(list.list().size()) != dimension)
    list.expected(fmt::format("a list of {}", dimension));
  Point point{};
  for (int axis = 0; axis < dimension; ++axis) point[axis] = list.children[axis].number();
  return point;
}

Choice read_choice(const Setting& setting) {
  if (setting.is_number()) return {"", static_cast<int>(setting.integer(1, 10000))};
  return {setting.given() ? setting.text() : "", 0};
}

bool says(const Setting& setting, const Names& words) {
  return index_ignoring_case(words, setting.text_value) >= 0;
}

void read_bounds(const Setting& table, int dimension, DataFile& file) {
  if (!table["lower"].given() && !table["upper"].given()) return;
  file.bounds = {read_point(table["lower"], dimension), read_point(table["upper"], dimension)};
  for (int axis = 0; axis < dimension; ++axis) {
    if (file.bounds->second[axis] <= file.bounds->first[axis])
      table["upper"].refuse("must be above lower");
  }
}

void read_keys_of_values(const Setting& table, DataFile& file) {
  if (table["scale"].given()) file.scale = table["scale"].number();
  if (table["offset"].given()) file.offset = table["offset"].number();
  if (const Setting mark = table["nodata"]; mark.given())
    file.nodata = mark.is_number() ? mark.number_value : mark.number();
  const Setting fill = table["fill"];
  file.bridges_gaps = says(fill, {"linear"});
  if (says(fill, {"nearest", "interpolate"})) fill.expected("a number or \"linear\"");
  if (fill.given() && !file.bridges_gaps) file.fill = fill.number();
}

void read_keys_of_positions(const Setting& table, DataFile& file) {
  const Setting origin = table["origin"];
  if (origin.type == Setting::Type::list) {
    for (const Setting& entry : origin.children) file.zero.push_back(entry.number());
  } else if (origin.type == Setting::Type::date || parse_moment(origin.text_value)) {
    file.zero_date = origin.text_value;
  } else if (!match(origin.text_value, " *[0-9]{4}[-/][0-9].*[-/].*").empty()) {
    origin.refuse("there is no such date");  // and it is not meant for a subtraction
  } else if (origin.given()) {
    file.zero = {origin.number()};
  }
  const Setting unit = table["unit"];
  file.is_in_degrees = says(unit, {"degree", "degrees"});
  if (says(unit, {"s", "min", "h", "hours", "days", "m", "km", "ft"}))
    unit.expected("its length as a number, such as 3600, or \"degree\"");
  if (unit.given() && !file.is_in_degrees) file.unit = unit.positive_number();
}

}  // namespace

DataFile read_data_file(const Setting& table, DataFile::Use use, int dimension) {
  Names keys{"file", "column", "dataset", "scale", "offset", "nodata", "fill", "origin", "unit"};
  if (use != DataFile::Use::field) keys.emplace_back("t");
  if (use != DataFile::Use::series) {
    keys.insert(keys.end(), {"lower", "upper"});
    keys.insert(keys.end(), axis_names.begin(), axis_names.begin() + dimension);
  }
  table.allow_only(keys);
  DataFile file;
  file.origin = table.origin;
  file.path = table["file"].text();
  file.field = table.name;
  file.use = use;
  file.open = open_samples;
  if (table["dataset"].given()) file.dataset = table["dataset"].text();
  file.column = read_choice(table["column"]);
  for (int axis = 0; axis < 4; ++axis)
    file.coordinates[axis] = read_choice(table[data_axis_names[axis]]);
  read_bounds(table, dimension, file);
  read_keys_of_values(table, file);
  read_keys_of_positions(table, file);
  return file;
}

}  // namespace sharpwave
