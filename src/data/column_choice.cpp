#include "data/column_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "base/notice.hpp"

namespace sharpwave {
namespace {

using Columns = std::vector<int>;

template <class Test>
Columns those(const Columns& columns, const Test& passes) {
  Columns result;
  std::ranges::copy_if(columns, std::back_inserter(result), passes);
  return result;
}

class ColumnChooser {
 public:
  ColumnChooser(const Table& table, const DataFile& file) : table_(table), file_(file) {
    for (const std::string& name : table.headings()) headings_.emplace_back(name);
    for (int axis = 0; axis < 4; ++axis) stated_[axis] = column_of(file.coordinates[axis]);
    dates_ = find_time_columns(table, stated_[time_axis]);
    choice_.value = column_of(file.column);
    if (choice_.value < 0 && Heading(file.field).own_axis() < 0)
      choice_.value = table.find(file.field);
  }

  ColumnChoice choose(int dimension) {
    choice_.axes = axes_for(dimension);
    for (const int axis : choice_.axes) choice_.coordinates.push_back(named_coordinate(axis));
    for (std::size_t n = 0; n < choice_.axes.size(); ++n) {
      if (choice_.coordinates[n] < 0) choice_.coordinates[n] = unnamed_coordinate(choice_.axes[n]);
    }
    if (choice_.value < 0) choice_.value = only_value();
    if (std::ranges::count(choice_.coordinates, choice_.value) > 0)
      file_.refuse(
          fmt::format("column {} cannot be both a coordinate and the values", choice_.value + 1));
    if (choice_.axes[0] == time_axis && is_date(choice_.coordinates[0])) choice_.dates = dates_;
    if (choice_.axes.size() == 2 && table_.has_headings() && !tells_x_from_y()) {
      notice(fmt::format("{}: column {} of {} is taken for x, and {} for y; or give x and y",
                         file_.origin.describe(), table_.describe(choice_.coordinates[0]),
                         file_.path, table_.describe(choice_.coordinates[1])));
    }
    return choice_;
  }

 private:
  int column_of(const Choice& choice) const {
    if (choice.number > table_.columns())
      file_.refuse(fmt::format("has only {} columns", table_.columns()));
    if (choice.name.empty()) return choice.number - 1;
    const int found = table_.find(choice.name);
    if (found < 0) refuse_name(choice.name);
    return found;
  }

  [[noreturn]] void refuse_name(const std::string& name) const {
    file_.refuse(fmt::format("has no column '{}'; choose one with column = NUMBER or \"HEADING\"{}",
                             name,
                             table_.has_headings() ? ": " + suggest(name, table_.headings()) : ""));
  }

  [[noreturn]] void ask(int axis, int one, int other) const {
    file_.refuse(fmt::format(
        "columns {0} and {1} could both be {2}; choose one with {2} = NUMBER or \"HEADING\"",
        table_.describe(one), table_.describe(other), data_axis_names[axis]));
  }

  bool is_date(int column) const { return std::ranges::count(dates_.columns, column) > 0; }

  bool tells_x_from_y() const {
    const auto is_known = [&](int axis) {
      const Heading& heading = headings_[choice_.coordinates[axis]];
      return stated_[axis] >= 0 || heading.axis() == axis || heading.hinted_axis() == axis;
    };
    return is_known(0) || is_known(1);
  }

  /// The columns of this kind that have no role yet.
  Columns free(CellKind kind = CellKind::number) const {
    Columns columns;
    const Columns& taken = choice_.coordinates;
    for (int c = 0; c < table_.columns(); ++c) {
      if (table_.kind(c) == kind && c != choice_.value && !is_date(c) &&
          std::ranges::count(taken, c) + std::ranges::count(stated_, c) == 0)
        columns.push_back(c);
    }
    return columns;
  }

  /// The free columns of numbers, and that of the values.
  std::size_t numeric_count() const { return free().size() + (choice_.value >= 0 ? 1 : 0); }
  /// How many of those a series or a profile takes if this column is its coordinate.
  std::size_t taken_with(int coordinate) const { return is_date(coordinate) ? 1 : 2; }

  /// Without those that number the rows, as long as so many are left.
  Columns without_indices(const Columns& columns, std::size_t needed) const {
    const Columns others = those(columns, [&](int c) {
      const bool is_bare = table_.has_headings() && c == 0 && headings_[c].name.empty();
      return !is_bare && !headings_[c].is_index();
    });
    return others.size() >= needed ? others : columns;
  }

  Columns named(int axis) const {
    Columns own = those(free(), [&](int c) {
      return headings_[c].own_axis() == axis && !headings_[c].is_capital_t;
    });
    // Beside a date, a "time" of 1130 may be the clock's.
    if (axis == time_axis && !dates_.columns.empty() &&
        (own.empty() || headings_[own[0]].name == "time"))
      own.insert(own.begin(), dates_.columns[0]);
    if (!own.empty()) return own;
    // If the column of that name is no number, reading it will say so.
    for (const int c : free(CellKind::text)) {
      if (headings_[c].own_axis() == axis && axis != 2 && !headings_[c].is_capital_t &&
          !table_.example(c).empty())
        return {c};
    }
    return those(free(), [&](int c) { return headings_[c].axis() == axis; });
  }

  bool has(int axis) const { return stated_[axis] >= 0 || !named(axis).empty(); }

  std::vector<int> axes_for(int dimension) const {
    if (file_.use == DataFile::Use::series) return {time_axis};
    if (file_.use == DataFile::Use::field) return dimension == 1 ? Columns{0} : Columns{0, 1};
    const Columns stated = those({0, 1, 2, 3}, [&](int axis) { return stated_[axis] >= 0; });
    if (stated == Columns{0, 1} || stated.size() == 1) return stated;
    if (!stated.empty()) file_.refuse("a table spans one axis, or x and y");

    const std::size_t count = numeric_count();
    const Columns axes = those({0, 1, 2}, [&](int axis) { return axis < dimension && has(axis); });
    if (has(time_axis) && !axes.empty() && count > taken_with(named(time_axis)[0])) {
      const int axis = axes[0];
      if (is_steady(named(axis)[0]) && is_steady(named(time_axis)[0]))
        file_.refuse(
            fmt::format("could be a profile in {0} or a series in t; choose with {0} = "
                        "\"HEADING\" or t = \"HEADING\"",
                        axis_names[axis]));
      if (is_steady(named(axis)[0])) return {axis};
    }
    if (has(time_axis)) return {time_axis};
    if (has(0) && has(1) && dimension > 1 && count > 2) return {0, 1};
    if (!axes.empty()) return {axes[0]};
    if (!table_.has_headings() && dimension > 1 && count == 3 && !is_steady(free().at(0)))
      return {0, 1};
    notice(
        fmt::format("{}: no heading of {} names a coordinate, so it is taken for a time series; "
                    "say t = 1 if it is, or x = 1 for a profile",
                    file_.origin.describe(), file_.path));
    return {time_axis};
  }

  /// Empty if the column is damaged, which is said later if it is needed.
  std::vector<double> steps_of(int column) const {
    std::vector<double> steps;
    try {
      steps = table_.numbers(column, true);
    } catch (const InputError&) {
      return {};
    }
    std::adjacent_difference(steps.begin(), steps.end(), steps.begin());
    return steps;
  }

  /// Whether it only rises or only falls, as a coordinate must.
  bool is_steady(int column) const {
    const std::vector<double> steps = steps_of(column);
    if (steps.empty()) return true;
    const auto count = [&](int sign) {
      return std::count_if(steps.begin() + 1, steps.end(),
                           [&](double step) { return sign * step > 0; });
    };
    return (count(1) == 0) != (count(-1) == 0) && 2 * (count(1) + count(-1)) >= std::ssize(steps);
  }

  bool counts_rows(int column) const {
    const std::vector<double> steps = steps_of(column);
    return !steps.empty() && std::count(steps.begin() + 1, steps.end(), 1) + 1 == std::ssize(steps);
  }

  /// Those that could be the one coordinate of a profile or a series. Of two that are left, one is
  /// the values.
  Columns candidates() const {
    const std::size_t needed = choice_.value < 0 ? 2 : 1;
    const Columns columns = without_indices(free(), needed);
    if (columns.size() < needed)
      file_.refuse(fmt::format("needs {} columns of numbers", choice_.axes.size() + 1));
    if (columns.size() == needed) return {columns[0]};
    const Columns steady = those(columns, [&](int c) { return is_steady(c); });
    return steady.empty() ? Columns{columns[0]} : steady;
  }

  int named_coordinate(int axis) const {
    if (stated_[axis] >= 0) return stated_[axis];
    Columns columns = named(axis);
    if (columns.size() > 1 && choice_.axes.size() == 1 && !is_date(columns[0])) {
      const Columns steady = those(columns, [&](int c) { return is_steady(c); });
      if (!steady.empty()) columns = steady;
    }
    if (columns.size() > 1 && numeric_count() > taken_with(columns[0]))
      ask(axis, columns[0], columns[1]);
    if (columns.empty()) return -1;
    const int column = columns[0];
    // A "station" may be a distance or a number.
    if (headings_[column].own_axis() < 0 && !is_date(column) && choice_.axes.size() == 1 &&
        counts_rows(column)) {
      for (const int other : candidates()) {
        if (other != column && choice_.value >= 0) ask(axis, column, other);
      }
    }
    return column;
  }

  int unnamed_coordinate(int axis) const {
    if (choice_.axes.size() > 1) {
      const Columns hinted =
          those(free(), [&](int c) { return headings_[c].hinted_axis() == axis; });
      if (hinted.size() == 1) return hinted[0];
      const std::size_t needed =
          (choice_.value < 0 ? 1 : 0) + std::ranges::count(choice_.coordinates, -1);
      const Columns columns = without_indices(free(), needed);
      if (columns.size() < needed)
        file_.refuse("has no raster's header, and no columns of x, y and a value");
      return columns[columns.size() > 1 && headings_[columns[0]].hinted_axis() == 1 - axis ? 1 : 0];
    }
    if (axis != time_axis && has(time_axis) && numeric_count() == taken_with(named(time_axis)[0])) {
      file_.refuse(
          fmt::format("is a time series, but a profile is needed here; to take its times for "
                      "positions, say x = {}",
                      named(time_axis)[0] + 1));
    }
    const Columns columns = candidates();
    const int column = columns[0];
    // With no headings, the custom of putting it first settles it, unless that one counts the rows.
    if (columns.size() > 1 && (table_.has_headings() || counts_rows(column) || column != free()[0]))
      ask(axis, column, columns[1]);
    const int own = headings_[column].own_axis();
    if (own >= 0 && (own == time_axis) != (axis == time_axis)) {
      file_.refuse(fmt::format("column {0} is no {1}; to take it for one, say {1} = {2}",
                               table_.describe(column), data_axis_names[axis], column + 1));
    }
    if (headings_[column].is_index()) {
      notice(fmt::format("{}: column {} of {} is taken for {}", file_.origin.describe(),
                         table_.describe(column), file_.path, data_axis_names[axis]));
    }
    return column;
  }

  int only_value() const {
    Columns columns = without_indices(free(), 1);
    if (columns.empty())
      file_.refuse(fmt::format("needs {} columns of numbers", choice_.axes.size() + 1));
    if (columns.size() > 1) refuse_name(file_.field);
    return columns[0];
  }

  const Table& table_;
  const DataFile& file_;
  std::vector<Heading> headings_;
  std::array<int, 4> stated_{};  // the column that the problem gives for each axis, or -1
  TimeColumns dates_;
  ColumnChoice choice_;
};

}  // namespace

ColumnChoice choose_columns(const Table& table, const DataFile& file, int dimension) {
  return ColumnChooser(table, file).choose(dimension);
}

}  // namespace sharpwave
