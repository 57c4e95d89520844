// Which dimension of an array is which axis, and where its coordinates are.
#include <fmt/format.h>

#include <algorithm>

#include "base/notice.hpp"
#include "data/array_file.hpp"
#include "data/headings.hpp"
#include "data/numbers.hpp"

namespace sharpwave {
namespace {

using Dimensions = std::vector<Dimension>;

std::string last_part(const std::string& path) { return path.substr(path.rfind('/') + 1); }

/// The axis of an array that is called just x, lon or the like; or -1.
int axis_named(const std::string& array) {
  const Heading heading(array);
  return heading.name == heading.stem ? heading.axis() : -1;
}

/// By the attributes of section 4 of the CF conventions, and else by the name.
int axis_of(const ArrayFile& arrays, const Dimension& dimension) {
  const auto text = [&](const char* name) {
    return dimension.coordinates.empty()
               ? ""
               : lower_case(arrays.attribute(dimension.coordinates, name).text);
  };
  if (const int axis = index_of({"x", "y", "z", "t"}, text("axis")); axis >= 0) return axis;
  const std::string units = text("units");
  if (units.starts_with("degree") && !match(units, "degrees?_?e(ast)?").empty()) return 0;
  if (units.starts_with("degree") && !match(units, "degrees?_?n(orth)?").empty()) return 1;
  if (units.find(" since ") != std::string::npos) return time_axis;
  if (!text("positive").empty()) return 2;
  const Names standard{"projection_x_coordinate", "projection_y_coordinate", "grid_longitude",
                       "grid_latitude"};
  if (const int index = index_of(standard, text("standard_name")); index >= 0) return index % 2;
  for (const std::string& name :
       {last_part(dimension.coordinates), last_part(dimension.name), text("standard_name")}) {
    if (const int axis = Heading(name).axis(); axis >= 0) return axis;
    if (const int axis = index_ignoring_case({"nx", "ny", "nz"}, name); axis >= 0) return axis;
  }
  return -1;
}

/// The `coordinates` attribute names those that are not called after their dimension.
void add_auxiliary_coordinates(const ArrayFile& arrays, const std::string& array,
                               const DataFile& file, Dimensions& dimensions) {
  const std::string listed = arrays.attribute(array, "coordinates").text;
  std::string_view rest = listed;
  Names names;
  for (std::string_view word; !(word = take_word(rest)).empty();) names.emplace_back(word);
  for (const std::string& name : arrays.arrays()) {
    if (name != array && axis_named(name) >= 0) names.push_back(name);
  }
  std::string curved;
  for (const std::string& name : names) {
    const Names own = arrays.has(name) ? arrays.dimensions(name) : Names{};
    for (Dimension& dimension : dimensions) {
      if (!dimension.coordinates.empty() || index_of(own, dimension.name) < 0) continue;
      if (own.size() == 1) dimension.coordinates = name;
      if (own.size() > 1 && Heading(name).axis() != 2) curved = name;
    }
  }
  const auto lacks = [](const Dimension& d) { return d.coordinates.empty() && d.length > 1; };
  if (!curved.empty() && !file.bounds && std::ranges::any_of(dimensions, lacks)) {
    file.refuse(
        fmt::format("'{}' lies on a curved mesh, as '{}' has several dimensions; put it on a "
                    "rectangular one, or say what it covers with lower and upper",
                    array, curved));
  }
}

/// In bare HDF5, lists called x, y, lon or the like lie beside the array, or at the top.
std::string list_for(int axis, const ArrayFile& arrays, const std::string& array,
                     const DataFile& file) {
  if (!file.coordinates[axis].name.empty()) return file.coordinates[axis].name;
  const std::string group = array.substr(0, array.rfind('/') + 1);
  for (const std::string& name :
       {group + data_axis_names[axis], std::string(data_axis_names[axis])}) {
    if (name != array && arrays.has(name)) return name;
  }
  for (const std::string& name : arrays.arrays()) {
    if (name != array && axis_named(name) == axis) return name;
  }
  return "";
}

void apply_choices(const ArrayFile& arrays, const DataFile& file, Dimensions& dimensions) {
  for (int axis = 0; axis < 4; ++axis) {
    const Choice& choice = file.coordinates[axis];
    if (!choice.given()) continue;
    const bool is_list = !choice.name.empty() && arrays.has(choice.name);
    const Names own = is_list ? arrays.dimensions(choice.name) : Names{};
    Names names;
    for (const Dimension& dimension : dimensions) names.push_back(last_part(dimension.name));
    int index = choice.number > 0 ? choice.number - 1 : index_of(names, choice.name);
    if (index < 0 && own.size() == 1) index = index_of(names, last_part(own[0]));
    if (index < 0 && is_list && own.empty()) continue;  // see list_for
    if (index < 0 || index >= std::ssize(dimensions)) {
      file.refuse(fmt::format("{} must be the name or the number of one of its {} dimensions{}",
                              data_axis_names[axis], names.size(),
                              names[0].empty() ? "" : ": " + join(names)));
    }
    for (Dimension& other : dimensions) {
      if (other.axis == axis) other.axis = -1;
    }
    dimensions[index].axis = axis;
    if (is_list) dimensions[index].coordinates = choice.name;
  }
}

bool has_axis(const Dimensions& dimensions, int axis) {
  return std::ranges::any_of(dimensions, [&](const Dimension& d) { return d.axis == axis; });
}

void tell_x_from_y(const DataFile& file, Dimension& slow, Dimension& fast) {
  const auto hint = [](const Dimension& d) {
    return Heading(last_part(d.coordinates.empty() ? d.name : d.coordinates)).hinted_axis();
  };
  if (hint(slow) != hint(fast)) {
    slow.axis = hint(slow);
    fast.axis = hint(fast);
  } else if (!slow.name.empty()) {
    notice(
        fmt::format("{}: the dimension '{}' of {} is taken for x, and '{}' for y; or give x and y",
                    file.origin.describe(), fast.name, file.path, slow.name));
  }
}

/// Those that nothing has named take the axes that are left, in the order (z, y, x).
void assign_rest(const std::string& array, const DataFile& file, const Grid& grid,
                 Dimensions& dimensions) {
  auto count = static_cast<int>(dimensions.size());
  const auto is_long_time = [](const Dimension& d) { return d.axis == time_axis && d.length > 1; };
  const bool is_series =
      file.use == DataFile::Use::series ||
      (file.use == DataFile::Use::definition && std::ranges::any_of(dimensions, is_long_time));
  const int wanted = is_series ? 1 : grid.dimension;
  std::vector<Dimension*> kept;
  for (Dimension& dimension : dimensions) {
    const bool is_idle =
        dimension.axis >= grid.dimension || (dimension.axis < 0 && count > wanted) || is_series;
    if (dimension.length == 1 && is_idle) {
      dimension.axis = -1;
      --count;
    } else {
      kept.push_back(&dimension);
    }
  }
  if (count == 0 || count > wanted || (count > 1 && has_axis(dimensions, time_axis))) {
    Names sizes;
    for (const Dimension& d : dimensions)
      sizes.push_back((d.name.empty() ? "" : last_part(d.name) + " = ") + std::to_string(d.length));
    file.refuse(fmt::format(
        "'{}' has the dimensions ({}), but {}; cut out the part that you need", array, join(sizes),
        is_series ? "a series has only time"
                  : fmt::format("the grid is {}D and has no time", grid.dimension)));
  }
  if (is_series && kept[0]->axis < 0) kept[0]->axis = time_axis;
  if (file.use == DataFile::Use::field && count == 1 && kept[0]->axis != time_axis)
    kept[0]->axis = 0;
  if (kept.size() == 2 && kept[0]->axis < 0 && kept[1]->axis < 0)
    tell_x_from_y(file, *kept[0], *kept[1]);
  int next = 0;
  for (auto dimension = kept.rbegin(); dimension != kept.rend(); ++dimension) {
    while ((*dimension)->axis < 0 && has_axis(dimensions, next)) ++next;
    if ((*dimension)->axis < 0) (*dimension)->axis = next;
  }
  for (const Dimension* one : kept) {
    for (const Dimension* other : kept) {
      if (one < other && one->axis == other->axis) {
        file.refuse(fmt::format(
            "'{0}' and '{1}' could both be {2}; choose with x = \"NAME\" and y = \"NAME\"",
            one->name, other->name, data_axis_names[one->axis]));
      }
    }
  }
}

/// Arrays of MATLAB and Fortran come with their dimensions reversed. The lists' lengths show it.
void match_lists(const ArrayFile& arrays, const std::string& array, const DataFile& file,
                 Dimensions& dimensions) {
  for (Dimension& dimension : dimensions) {
    if (dimension.axis >= 0) dimension.coordinates = list_for(dimension.axis, arrays, array, file);
  }
  const auto is_numbered = [](const Choice& choice) { return choice.number > 0; };
  if (dimensions.size() != 2 || std::ranges::any_of(file.coordinates, is_numbered)) return;
  Dimension& slow = dimensions[0];
  Dimension& fast = dimensions[1];
  if (slow.length == fast.length && !arrays.attribute(array, "MATLAB_class").text.empty()) {
    file.refuse(
        fmt::format("'{}' is square, so either dimension could be x; say x = 1 if it is laid "
                    "out as by meshgrid, or x = 2 as by ndgrid",
                    array));
  }
  const auto fits = [&](const Dimension& listed, const Dimension& dimension) {
    return arrays.has(listed.coordinates) &&
           count_of(arrays.shape(listed.coordinates)) == dimension.length;
  };
  if (slow.length != fast.length && fits(slow, fast) && fits(fast, slow)) {
    std::swap(slow.axis, fast.axis);
    std::swap(slow.coordinates, fast.coordinates);
  }
}

}  // namespace

Dimensions find_dimensions(const ArrayFile& arrays, const std::string& array, const DataFile& file,
                           const Grid& grid) {
  const Shape shape = arrays.shape(array);
  const Names names = arrays.dimensions(array);
  if (shape.empty()) file.refuse(fmt::format("'{}' is a single number", array));
  Dimensions dimensions;
  for (std::size_t d = 0; d < shape.size(); ++d) {
    if (shape[d] < 1 || shape[d] > 1'000'000'000)
      file.refuse(fmt::format("'{}' must have from 1 to 1e9 values along each axis", array));
    const std::string name = names.empty() ? "" : names[d];
    dimensions.push_back({name, shape[d], !name.empty() && arrays.has(name) ? name : ""});
  }
  if (!names.empty()) add_auxiliary_coordinates(arrays, array, file, dimensions);
  for (Dimension& dimension : dimensions) dimension.axis = axis_of(arrays, dimension);
  apply_choices(arrays, file, dimensions);
  assign_rest(array, file, grid, dimensions);
  if (names.empty()) match_lists(arrays, array, file, dimensions);
  return dimensions;
}

}  // namespace sharpwave
