#include "data/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/notice.hpp"
#include "data/numbers.hpp"

namespace sharpwave {

Table::Table(std::string text, std::string file, bool expects_headings)
    : text_(std::move(text)), file_(std::move(file)) {
  join_quoted_lines(text_);
  layout_ = find_layout(text_, file_, expects_headings);
  mention_rows_in_comments();
}

void Table::for_rows(const std::function<void(const Cells&, const Line&)>& visit) const {
  const Names names = headings();
  const std::size_t width = layout_.kinds.size();
  Cells cells;
  std::string_view rest = text_;
  for (int number = 1; number <= layout_.last_row; ++number) {
    const Line line{take_line(rest), number};
    if (number < layout_.first_row || line.is_blank() || line.is_comment()) continue;
    split(line.text, layout_.separator, cells);
    // Files that were joined repeat their headings.
    if (cells.empty() || std::ranges::equal(cells, names)) continue;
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

int Table::named_line() const {
  const auto names_axis = [](const std::string& name) { return Heading(name).surely_names_axis(); };
  int n = static_cast<int>(layout_.headings.size()) - 1;
  while (n >= 0 && std::ranges::none_of(layout_.headings[n], names_axis)) --n;
  return n;
}

Names Table::headings() const {
  return has_headings() ? layout_.headings[std::max(named_line(), 0)] : Names(columns());
}

std::string Table::unit(int column) const {
  const Heading own = heading(column);
  // A line of units may follow the headings.
  if (own.unit != own.name || layout_.headings.size() < 2 || layout_.headings.back() == headings())
    return own.unit;
  return Heading(layout_.headings.back()[column]).unit;
}

int Table::find(const std::string& name) const {
  // From the top, since an "h" in a later line may be hours.
  for (auto line = layout_.headings.begin() + std::max(named_line(), 0);
       line != layout_.headings.end(); ++line) {
    if (line != layout_.headings.begin() && index_of({"h", "s", "m", "d"}, name) >= 0 &&
        *line != headings())
      continue;
    if (std::ranges::count(*line, name) == 1) return index_of(*line, name);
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
      .refuse(cell.empty() ? fmt::format("column {} is empty{}", column + 1, advice)
                           : fmt::format("'{}' in column {} is not a number{}", excerpt(cell),
                                         column + 1, advice));
}

bool Table::has_decimal_commas(int column) const {
  Line comma;  // a cell of this column that has one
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
  if (comma.number != 0 && (has_point || !is_certain)) {
    origin(comma.number)
        .refuse(fmt::format("the comma in '{}' could be a decimal comma or group thousands; save "
                            "the numbers with a decimal point and no grouping",
                            comma.text));
  }
  return comma.number != 0;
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

/// A label such as "#3" makes a row look like a comment.
void Table::mention_rows_in_comments() const {
  std::string_view rest = text_;
  for (int number = 1; number <= layout_.last_row + 1 && !rest.empty(); ++number) {
    const Line line{take_line(rest), number};
    if (number + 1 < layout_.first_row || kind(0) != CellKind::text || !line.is_comment()) continue;
    const Cells cells = split(line.text, layout_.separator);
    if (cells.size() < layout_.least_cells || cells.size() > layout_.kinds.size() ||
        count_values(cells) < 2)
      continue;
    return notice(
        fmt::format("{}: '{}' is taken for a comment, not for data, and so is any line like it",
                    origin(number).describe(), excerpt(line.text)));
  }
}

std::vector<int> Table::lines() const {
  std::vector<int> numbers;
  for_rows([&](const Cells& /*cells*/, const Line& line) { numbers.push_back(line.number); });
  return numbers;
}

}  // namespace sharpwave
