// ESRI ASCII rasters, and GeoClaw's types 2 and 3.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/files.hpp"
#include "base/text.hpp"
#include "data/cells.hpp"
#include "data/formats.hpp"
#include "data/numbers.hpp"

namespace sharpwave {
namespace {

/// Each entry of the header, and the labels that give it.
const std::pair<const char*, Names> labels[] = {
    {"ncols", {"ncols", "mx", "nx"}},
    {"nrows", {"nrows", "my", "ny"}},
    {"xcorner", {"xllcorner"}},
    {"ycorner", {"yllcorner"}},
    {"x", {"xllcenter", "xllcentre", "xlower", "xll"}},
    {"y", {"yllcenter", "yllcentre", "ylower", "yll"}},
    {"cellsize", {"cellsize"}},
    {"dx", {"dx"}},
    {"dy", {"dy"}},
    {"nodata", {"nodata_value", "nodataval", "nodata"}}};

using Header = std::map<std::string, std::vector<double>>;

/// Takes the header's lines off the front of `text`, and any title above them.
Header take_header(std::string_view& text) {
  Header header;
  int titles = 0;
  for (std::string_view rest = text; !rest.empty(); text = rest) {
    std::string_view line = take_line(rest);
    if (Line{line}.is_blank() || Line{line}.is_comment()) continue;
    std::string entry;
    std::vector<double> numbers;
    for (std::string_view word; numbers.size() < 3 && !(word = take_word(line)).empty();) {
      while (word.size() > 1 && std::string_view(",:=").find(word.back()) != std::string_view::npos)
        word.remove_suffix(1);
      if (const auto number = parse_number(word, true)) numbers.push_back(*number);
      for (const auto& [name, spellings] : labels) {
        if (entry.empty() && index_ignoring_case(spellings, word) >= 0) entry = name;
      }
    }
    if (!entry.empty() && !numbers.empty()) {
      header[entry] = numbers;
    } else if (!header.empty() || ++titles > 20) {
      break;
    }
  }
  return header;
}

std::vector<double> positions_along(int axis, const Header& header, std::size_t bytes,
                                    const DataFile& file) {
  const auto entry = [&](const std::string& name, const std::string& wanted) {
    if (!header.contains(name) || !std::isfinite(header.at(name)[0]))
      file.refuse("the header lacks " + wanted);
    return header.at(name);
  };
  const std::string letter = axis_names[axis];
  const std::string count_name = axis == 0 ? "ncols" : "nrows";
  const double count = entry(count_name, count_name)[0];
  if (count < 1 || count != std::floor(count))
    file.refuse(count_name + " must be a positive whole number");
  if (count > 1e6 && count > static_cast<double>(bytes))
    file.refuse(fmt::format("is too short for {} = {}", count_name, count));

  const std::string size_name = axis == 1 && header.contains("dy") ? "dy"
                                : header.contains("dx")            ? "dx"
                                                                   : "cellsize";
  const std::vector<double> sizes = entry(size_name, "cellsize");
  const double size = axis == 0 ? sizes.front() : sizes.back();
  if (!(size > 0)) file.refuse("the cell size must be positive");

  const bool at_corner = header.contains(letter + "corner");
  const double start = entry(at_corner ? letter + "corner" : letter,
                             fmt::format("{0}llcorner, {0}llcenter or {0}lower", letter))[0];
  std::vector<double> positions(static_cast<std::size_t>(count));
  for (std::size_t i = 0; i < positions.size(); ++i)
    positions[i] = start + (static_cast<double>(i) + (at_corner ? 0.5 : 0)) * size;
  return positions;
}

/// Commas are decimal commas if the words between blanks then number as the header says.
bool has_decimal_commas(std::string_view body, std::size_t expected, const DataFile& file) {
  if (body.find(',') == std::string_view::npos || body.find('.') != std::string_view::npos)
    return false;
  std::size_t words = 0;
  bool is_certain = false;
  for (std::string_view word; !(word = take_word(body)).empty(); ++words) {
    if (word.back() == ',' || std::ranges::count(word, ',') > 1) return false;
    is_certain =
        is_certain || (word.find(',') != std::string_view::npos && !could_be_thousands(word));
  }
  if (2 * words <= expected) return false;
  if (!is_certain)
    file.refuse(
        "its commas could be decimal commas or group thousands; save it with decimal points");
  return true;
}

/// The values in the file's order.
std::vector<double> read_values(std::string_view text, std::string_view body, std::size_t columns,
                                std::size_t rows, const DataFile& file) {
  const std::size_t expected = columns * rows;
  const auto here = [&] {
    return Origin{file.path, 1 + static_cast<int>(std::count(text.data(), body.data(), '\n')), ""};
  };
  if (expected > 2'000'000'000) file.refuse("has more than the limit of 2e9 values");
  const bool decimal_commas = has_decimal_commas(body, expected, file);
  std::vector<double> values;
  values.reserve(std::min(expected, body.size()));
  for (std::string_view word; !(word = take_word(body, !decimal_commas)).empty();) {
    double repeats = 1;
    auto value = parse_number(word, decimal_commas);
    if (const auto star = word.find('*');
        !value && star != std::string_view::npos) {  // Fortran's 3*1.5
      repeats = parse_number(word.substr(0, star)).value_or(0);
      if (repeats >= 1) value = parse_number(word.substr(star + 1));
    }
    if (!value) here().refuse(fmt::format("'{}' is not a number", excerpt(word)));
    if (static_cast<double>(values.size()) + repeats > static_cast<double>(expected)) {
      here().refuse(fmt::format("there are more values than the header's {} columns by {} rows",
                                columns, rows));
    }
    values.insert(values.end(), static_cast<std::size_t>(repeats), *value);
  }
  if (values.size() < expected) {
    here().refuse(fmt::format("the file ends in row {} of {}, after {} of {} values",
                              values.size() / columns + 1, rows, values.size(), expected));
  }
  return values;
}

/// GIS tools put the coordinate system into a file beside the raster.
Reading::Degrees degrees_of(const Reading& raster, const DataFile& file) {
  const std::string system =
      lower_case(first_bytes(Path(file.path).replace_extension(".prj"), 200));
  if (system.starts_with("geog") || system.find("geographic") != std::string::npos)
    return Reading::Degrees::yes;
  return system.empty() && looks_geographic(raster, file) ? Reading::Degrees::perhaps
                                                          : Reading::Degrees::no;
}

}  // namespace

std::optional<Reading> read_ascii_raster(const std::string& text, const DataFile& file) {
  std::string_view body = text;
  const Header header = take_header(body);
  // The title of a table may say "dx = 0.5" or "nx = 11".
  if (header.size() < 3) return std::nullopt;
  if (file.column.given() || file.coordinates[0].given() || file.coordinates[1].given())
    file.refuse("is a raster, so it has no columns to choose from");

  Reading samples;
  samples.axes = {0, 1};
  samples.are_cells = true;
  for (int axis = 0; axis < 2; ++axis)
    samples.positions[axis] = positions_along(axis, header, text.size(), file);
  const std::size_t columns = samples.positions[0].size();
  const std::size_t rows = samples.positions[1].size();
  std::vector<double> values = read_values(text, body, columns, rows, file);

  if (const auto mark = header.find("nodata"); mark != header.end()) {
    samples.declares_gaps = true;
    // Tools print the largest float with fewer digits in the rows than in the header.
    const double missing = mark->second[0];
    const double slack = std::abs(missing) > 1e30 ? 1e-5 * std::abs(missing) : 0;
    std::ranges::replace_if(
        values, [&](double value) { return std::abs(value - missing) <= slack; }, NAN);
  }
  for (std::size_t row = 0; row < rows / 2; ++row) {  // the file's rows run from north to south
    std::swap_ranges(&values[row * columns], &values[row * columns] + columns,
                     &values[(rows - 1 - row) * columns]);
  }
  samples.hold(std::move(values));
  samples.place = [rows](const Index3& at) {
    return fmt::format(" (row {}, column {})", rows - at[1], at[0] + 1);
  };
  samples.degrees = degrees_of(samples, file);
  return samples;
}

}  // namespace sharpwave
