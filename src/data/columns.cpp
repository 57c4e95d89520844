// Samples from the columns of a table: a profile, a series, or the points of a mesh.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "data/column_choice.hpp"
#include "data/formats.hpp"

namespace sharpwave {
namespace {

struct Rows {
  std::vector<std::vector<double>> coordinates;
  std::vector<double> values;
  std::vector<int> lines;
};

bool is_repeat(double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }

void take_line_of_samples(Rows rows, const Table& table, Reading& reading) {
  std::vector<double>& positions = rows.coordinates[0];
  int rises = 0;  // the direction of most rows, so that the odd one is blamed
  for (std::size_t row = 1; row < positions.size(); ++row)
    rises += (positions[row] > positions[row - 1] ? 1 : 0) -
             (positions[row] < positions[row - 1] ? 1 : 0);
  const bool falls = rises < 0;
  std::size_t last = 0;
  for (std::size_t row = 1; row < positions.size(); ++row) {
    if (positions[row] == positions[last] && is_repeat(rows.values[row], rows.values[last]))
      continue;
    if (falls ? positions[row] >= positions[last] : positions[row] <= positions[last]) {
      table.origin(rows.lines[row])
          .refuse(fmt::format("{} = {} is repeated or out of order, after {} on line {}",
                              data_axis_names[reading.axes[0]], positions[row], positions[last],
                              rows.lines[last]));
    }
    positions[++last] = positions[row];
    rows.values[last] = rows.values[row];
    rows.lines[last] = rows.lines[row];
  }
  if (last == 0) table.origin().refuse("needs at least two rows");
  const auto finish = [&](auto& list) {
    list.resize(last + 1);
    if (falls) std::ranges::reverse(list);
    return std::move(list);
  };
  reading.along(0) = finish(positions);
  reading.hold(finish(rows.values));
  reading.place = [lines = finish(rows.lines)](const Index3& at) {
    return fmt::format(" (line {})", lines[at[0] + at[1] + at[2]]);
  };
}

/// With the default comparison, the linker may take the algorithms from a file that is built with
/// -O0.
constexpr auto is_below = [](double a, double b) { return a < b; };

/// The distinct values, rising. Those that differ only by the rounding of their digits are one.
std::vector<double> distinct(std::vector<double> values) {
  std::sort(values.begin(), values.end(), is_below);
  const double slack = 1e-9 * (values.back() - values.front());
  values.erase(
      std::unique(values.begin(), values.end(), [&](double a, double b) { return b - a <= slack; }),
      values.end());
  return values;
}

void take_mesh(const Rows& rows, const Table& table, Reading& reading) {
  for (int axis = 0; axis < 2; ++axis) reading.positions[axis] = distinct(rows.coordinates[axis]);
  const std::size_t nx = reading.positions[0].size();
  const std::size_t count = nx * reading.positions[1].size();
  const auto refuse_holes = [&](std::size_t points) {
    table.origin(rows.lines.back())
        .refuse(fmt::format(
            "the file ends after {} points, but its {} values of x and {} of y make a mesh of {}",
            points, nx, reading.positions[1].size(), count));
  };
  if (count > rows.lines.size()) refuse_holes(rows.lines.size());

  std::vector<double> values(count);
  std::vector<int> lines(count);
  for (std::size_t row = 0; row < rows.lines.size(); ++row) {
    const auto index = [&](int axis) {
      const std::vector<double>& positions = reading.positions[axis];
      const double x = rows.coordinates[axis][row];
      return std::upper_bound(positions.begin(), positions.end(), x, is_below) - positions.begin() -
             1;
    };
    const std::size_t at = index(0) + nx * index(1);
    if (lines[at] != 0 && !is_repeat(values[at], rows.values[row])) {
      table.origin(rows.lines[row])
          .refuse(fmt::format("this point is on line {} too, with another value", lines[at]));
    }
    lines[at] = rows.lines[row];
    values[at] = rows.values[row];
  }
  if (const std::size_t holes = std::ranges::count(lines, 0)) refuse_holes(count - holes);
  reading.hold(std::move(values));
  reading.place = [lines = std::move(lines), nx](const Index3& at) {
    return fmt::format(" (line {})", lines[at[0] + nx * at[1]]);
  };
}

}  // namespace

Reading read_table(std::string text, const DataFile& file, int dimension) {
  const auto is_named = [](const Choice& choice) { return !choice.name.empty(); };
  const Table table(std::move(text), file.path,
                    is_named(file.column) || std::ranges::any_of(file.coordinates, is_named));
  const ColumnChoice choice = choose_columns(table, file, dimension);
  Reading reading;
  reading.axes = choice.axes;
  Rows rows{{}, {}, table.lines()};
  for (const int column : choice.coordinates) {
    const std::vector<double>& positions = rows.coordinates.emplace_back(
        choice.dates.columns.empty() ? table.numbers(column)
                                     : read_times(table, choice.dates, reading.epoch.emplace()));
    for (std::size_t row = 0; row < positions.size(); ++row) {
      if (!std::isfinite(positions[row]))
        table.origin(rows.lines[row]).refuse("the coordinate is not finite");
    }
  }
  if (rows.lines.empty()) file.refuse("has no rows");
  rows.values = table.numbers(choice.value, file.fill || file.bridges_gaps);

  if (choice.axes.size() == 1) {
    take_line_of_samples(std::move(rows), table, reading);
  } else {
    take_mesh(rows, table, reading);
  }
  const Heading heading = table.heading(choice.coordinates[0]);
  if (heading.is_angle() && reading.fits_on_globe()) reading.degrees = Reading::Degrees::yes;
  if (!heading.is_angle() && table.unit(choice.coordinates[0]) != "m" &&
      looks_geographic(reading, file))
    reading.degrees = Reading::Degrees::perhaps;
  if (!reading.epoch) reading.unit = table.unit(choice.coordinates[0]);
  reading.value_unit = table.unit(choice.value);
  reading.is_depth = table.heading(choice.value).is_depth();
  return reading;
}

}  // namespace sharpwave
