#include "data/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "data/numbers.hpp"

namespace sharpwave {

Table::Table(std::string text, std::string file, bool expects_headings)
    : text_(std::move(text)),
      file_(std::move(file)),
      layout_(find_layout(text_, file_, expects_headings)) {}

template <class Visit>
void Table::for_rows(const Visit& visit) const {
  const Names names = headings();
  const std::size_t width = layout_.kinds.size();
  Cells cells;
  std::string_view rest = text_;
  for (int number = 1; number <= layout_.last_row; ++number) {
    const Line line{take_line(rest), number};
    if (number < layout_.first_row || line.is_blank() || line.is_comment()) continue;
    split(line.text, layout_.separator, cells);
    // Files that were joined repeat their headings.
    if (cells.empty() || std::equal(cells.begin(), cells.end(), names.begin(), names.end()))
      continue;
    // Text beyond the last column is a note. A number there, or a cell too few between blanks,
    // means that the others may have shifted.
    if ((cells.size() > width && kind_of(cells[width]) != CellKind::text) ||
        (layout_.separator == ' ' && cells.size() < layout_.least_cells)) {
      origin(number).refuse(fmt::format("'{}' has {} cells, where the other rows have {}",
                                        excerpt(line.text), cells.size(), width));
    }
    cells.resize(width);
    visit(cells, line);
  }
}

Names Table::headings() const {
  // Of several, one that names a coordinate is no title and no line of units.
  for (auto line = layout_.headings.rbegin(); line != layout_.headings.rend(); ++line) {
    const auto names_axis = [](const std::string& name) { return Heading(name).axis() >= 0; };
    if (std::any_of(line->begin(), line->end(), names_axis)) return *line;
  }
  return has_headings() ? layout_.headings.front() : Names(columns());
}

int Table::find(const std::string& name) const {
  for (auto line = layout_.headings.rbegin(); line != layout_.headings.rend(); ++line) {
    if (std::count(line->begin(), line->end(), name) == 1) return index_of(*line, name);
    int found = -1;
    for (int column = 0; column < columns(); ++column) {
      const std::string& heading = (*line)[column];
      if (!same_ignoring_case(heading, name) && Heading(heading).name != lower_case(name)) continue;
      if (found >= 0) {
        origin().refuse(
            fmt::format("columns {} and {} could both be '{}'; choose one by its number", found + 1,
                        column + 1, name));
      }
      found = column;
    }
    if (found >= 0) return found;
  }
  return -1;
}

std::string Table::describe(int column) const {
  const std::string name = headings()[column];
  return std::to_string(column + 1) + (name.empty() ? "" : " ('" + excerpt(name) + "')");
}

void Table::refuse_cell(const Cells& cells, int column, const Line& line) const {
  const std::string_view cell = cells[column];
  const char* advice = count_values(cells) == 0 ? "; if the line is a note, begin it with #"
                       : is_missing(cell)       ? "; for gaps among the values, give fill"
                                                : "";
  origin(line.number)
      .refuse(cell.empty()
                  ? fmt::format("column {} is empty{}", column + 1, advice)
                  : fmt::format("'{}' in column {} is not {}{}", excerpt(cell), column + 1,
                                kind(column) == CellKind::moment ? "a date or a time" : "a number",
                                advice));
}

bool Table::has_decimal_commas(int column) const {
  struct Example {
    std::string_view cell;
    int line = 0;
  };
  Example comma;
  bool has_point = false;
  bool is_certain = layout_.separator == ';';  // which is how such spreadsheets save
  for_rows([&](const Cells& cells, const Line& line) {
    for (int c = 0; c < columns(); ++c) {
      if (cells[c].find_first_of(".,") == std::string_view::npos ||
          kind_of(cells[c]) != CellKind::number)
        continue;
      has_point = has_point || cells[c].find('.') != std::string_view::npos;
      if (cells[c].find(',') == std::string_view::npos) continue;
      if (c == column) comma = {cells[c], line.number};
      is_certain = is_certain || !could_be_thousands(cells[c]);
    }
  });
  if (comma.line != 0 && (has_point || !is_certain)) {
    origin(comma.line)
        .refuse(fmt::format("the comma in '{}' could be a decimal comma or group thousands; save "
                            "the numbers with a decimal point and no grouping",
                            comma.cell));
  }
  return comma.line != 0;
}

std::vector<double> Table::numbers(int column, bool allows_gaps) const {
  const bool may_have_commas =
      text_.find(layout_.separator == ',' ? '"' : ',') != std::string::npos;
  const bool decimal_commas = may_have_commas && has_decimal_commas(column);
  std::vector<double> values;
  for_rows([&](const Cells& cells, const Line& line) {
    const auto value = parse_number(cells[column], decimal_commas);
    if (!value && !(allows_gaps && is_missing(cells[column]))) refuse_cell(cells, column, line);
    values.push_back(value.value_or(NAN));
  });
  return values;
}

std::vector<double> Table::times(int column, Moment& first) const {
  struct Attempt {
    DateOrder order;
    std::vector<double> times{};
    Moment first{};
    int failed_line = 0;
  };
  std::array<Attempt, 2> attempts{{{DateOrder::day_first}, {DateOrder::month_first}}};
  const bool has_next = column + 1 < columns() && kind(column + 1) == CellKind::moment;
  for_rows([&](const Cells& cells, const Line& line) {
    std::string text(cells[column]);
    const auto alone = parse_moment(text);
    if (!alone) refuse_cell(cells, column, line);
    if (has_next && !alone->has_clock) text += " " + std::string(cells[column + 1]);
    if (has_next && !parse_moment(text)) refuse_cell(cells, column + 1, line);
    for (Attempt& attempt : attempts) {
      const auto moment = parse_moment(text, attempt.order);
      if (moment && attempt.times.empty()) attempt.first = *moment;
      if (moment && moment->has_date == attempt.first.has_date &&
          moment->has_zone == attempt.first.has_zone) {
        attempt.times.push_back(static_cast<double>(moment->seconds - attempt.first.seconds));
      } else if (attempt.failed_line == 0) {
        attempt.failed_line = line.number;
      }
    }
    if (attempts[0].failed_line != 0 && attempts[1].failed_line != 0)
      origin(line.number).refuse(fmt::format("'{}' is not written like the times above it", text));
  });

  const Attempt& chosen = attempts[attempts[0].failed_line == 0 ? 0 : 1];
  first = chosen.first;
  if (attempts[0].failed_line == 0 && attempts[1].failed_line == 0) {
    if (attempts[0].times != attempts[1].times) {
      origin(layout_.first_row)
          .refuse("its dates could have the day or the month first; write them as 2024-05-01");
    }
    first.is_ambiguous = attempts[0].first.seconds != attempts[1].first.seconds;
  }
  return chosen.times;
}

std::vector<int> Table::lines() const {
  std::vector<int> numbers;
  for_rows([&](const Cells& /*cells*/, const Line& line) { numbers.push_back(line.number); });
  return numbers;
}

}  // namespace sharpwave
