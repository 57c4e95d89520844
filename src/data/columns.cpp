// Samples from the columns of a table.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "data/open.hpp"
#include "data/table.hpp"

namespace sharpwave {
namespace {

/// The column that the problem file names; else the one headed with the field's name; else the
/// only one after the coordinates.
int value_column(const Table& table, const DataFile& file, const std::vector<int>& coordinates) {
  if (file.column_number > table.columns())
    table.origin().refuse(fmt::format("has only {} columns", table.columns()));
  if (file.column_number > 0) return file.column_number - 1;
  const int named = table.find({file.column.empty() ? file.field : file.column});
  if (named >= 0) return named;
  std::vector<int> others;
  for (int column = table.first_column(); column < table.columns(); ++column) {
    if (std::count(coordinates.begin(), coordinates.end(), column) == 0) others.push_back(column);
  }
  if (file.column.empty() && others.size() == 1) return others[0];
  if (others.empty())
    table.origin().refuse(
        fmt::format("needs {} columns, but has {}", coordinates.size() + 1, table.columns()));
  const std::string wanted = file.column.empty() ? file.field : file.column;
  table.origin().refuse(
      fmt::format("has no column '{}'; choose one with column = NUMBER or \"HEADING\"{}", wanted,
                  table.headings().empty() ? "" : ": " + suggest(wanted, table.headings())));
}

void require_finite(const std::vector<double>& coordinates, const Table::Columns& columns,
                    const Table& table) {
  for (std::size_t row = 0; row < coordinates.size(); ++row) {
    if (!std::isfinite(coordinates[row]))
      table.origin(columns.lines[row]).refuse("the coordinate is not finite");
  }
}

/// The distinct values, rising. Those that differ only by the rounding of their digits are one.
std::vector<double> distinct(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  const double slack = 1e-9 * (values.back() - values.front());
  values.erase(
      std::unique(values.begin(), values.end(), [&](double a, double b) { return b - a <= slack; }),
      values.end());
  return values;
}

}  // namespace

Samples parse_column(std::string text, const DataFile& file, const Names& axis) {
  const Table table(std::move(text), file.path);
  const int named = table.find(axis);
  const int coordinate = named >= 0 ? named : table.first_column();
  const int value = value_column(table, file, {coordinate});
  if (value == coordinate)
    table.origin().refuse(fmt::format("needs a column headed '{}' beside the values", axis[0]));
  Table::Columns columns = table.read({coordinate, value});
  std::vector<double>& positions = columns.values[0];
  require_finite(positions, columns, table);
  if (positions.size() < 2) table.origin().refuse("needs at least two rows");
  if (positions.front() > positions.back()) {
    for (auto& values : columns.values) std::reverse(values.begin(), values.end());
    std::reverse(columns.lines.begin(), columns.lines.end());
  }
  for (std::size_t row = 1; row < positions.size(); ++row) {
    if (positions[row] <= positions[row - 1]) {
      table.origin(columns.lines[row])
          .refuse(fmt::format("{} = {} is repeated or out of order", axis[0], positions[row]));
    }
  }

  Samples samples;
  samples.positions[0] = positions;
  samples.hold(std::move(columns.values[1]));
  samples.place = [lines = std::move(columns.lines)](const Index3& at) {
    return fmt::format(" (line {})", lines[at[0]]);
  };
  return samples;
}

Samples parse_points(std::string text, const DataFile& file) {
  const Table table(std::move(text), file.path);
  std::vector<int> chosen{table.find({"x", "lon", "longitude", "easting"}),
                          table.find({"y", "lat", "latitude", "northing"})};
  if (chosen[0] < 0 || chosen[1] < 0) chosen = {table.first_column(), table.first_column() + 1};
  if (table.columns() < 3)
    table.origin().refuse("has no raster's header, and no columns of x, y and a value");
  chosen.push_back(value_column(table, file, chosen));
  const Table::Columns columns = table.read(chosen);

  Samples samples;
  for (int axis = 0; axis < 2; ++axis) {
    require_finite(columns.values[axis], columns, table);
    samples.positions[axis] = distinct(columns.values[axis]);
  }
  const std::size_t nx = samples.positions[0].size();
  const std::size_t count = nx * samples.positions[1].size();
  if (count != columns.lines.size()) {
    table.origin(columns.lines.back())
        .refuse(fmt::format(
            "the file ends after {} points, but its {} values of x and {} of y make a mesh of {}",
            columns.lines.size(), nx, samples.positions[1].size(), count));
  }

  std::vector<double> values(count);
  std::vector<int> lines(count);
  for (std::size_t row = 0; row < count; ++row) {
    const auto index = [&](int axis) {
      const std::vector<double>& positions = samples.positions[axis];
      return std::upper_bound(positions.begin(), positions.end(), columns.values[axis][row]) -
             positions.begin() - 1;
    };
    const std::size_t at = index(0) + nx * index(1);
    if (lines[at] != 0)
      table.origin(columns.lines[row])
          .refuse(fmt::format("this point is on line {} too", lines[at]));
    lines[at] = columns.lines[row];
    // This type has no header to declare a mark of no data, so the customary ones count.
    const double value = columns.values[2][row];
    values[at] = value == -9999 || value == -99999 || std::abs(value) > 1e38 ? NAN : value;
  }
  samples.hold(std::move(values));
  samples.place = [lines = std::move(lines), nx](const Index3& at) {
    return fmt::format(" (line {})", lines[at[0] + nx * at[1]]);
  };
  return samples;
}

}  // namespace sharpwave
