#include "data/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "data/numbers.hpp"

namespace sharpwave {
namespace {

using Cells = std::vector<std::string_view>;

bool is_blank(std::string_view line) {
  return line.find_first_not_of(" \t,;\"") == std::string_view::npos;
}
bool is_comment(std::string_view line) { return trim(line).substr(0, 1) == "#"; }

/// Judged by the last row, since the first lines may be titles.
char find_separator(std::string_view text) {
  std::string_view last;
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    if (!is_blank(line) && !is_comment(line)) last = trim(line);
  }
  for (const char candidate : {';', '|', '\t'}) {
    if (last.find(candidate) != std::string_view::npos) return candidate;
  }
  if (last.find(',') == std::string_view::npos) return ' ';
  // "0,5 1,25" is two numbers with decimal commas; "0, 5" is not.
  std::string_view rest = last;
  int words = 0;
  for (std::string_view word; !(word = take_word(rest)).empty(); ++words) {
    if (word.front() == ',' || word.back() == ',' || !parse_number(word, true)) return ',';
  }
  return words > 1 ? ' ' : ',';
}

std::string_view unquoted(std::string_view cell) {
  constexpr std::string_view hard_space = " ";
  cell = trim(cell);
  if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"')
    cell = trim(cell.substr(1, cell.size() - 2));
  while (cell.substr(0, 2) == hard_space) cell.remove_prefix(2);
  while (cell.size() >= 2 && cell.substr(cell.size() - 2) == hard_space) cell.remove_suffix(2);
  return cell;
}

}  // namespace

Table::Table(std::string text, std::string file)
    : text_(std::move(text)), file_(std::move(file)), separator_(find_separator(text_)) {
  Cells cells;
  std::string_view rest = text_;
  for (int number = 1; !rest.empty(); ++number) {
    std::string_view line = take_line(rest);
    if (is_blank(line)) continue;
    const bool commented = is_comment(line);  // numpy writes its headings so
    split(commented ? trim(line).substr(1) : line, cells);
    const auto numbers = std::count_if(
        cells.begin(), cells.end(), [](std::string_view cell) { return parse_number(cell, true); });
    const auto filled = std::count_if(cells.begin(), cells.end(),
                                      [](std::string_view cell) { return !cell.empty(); });
    // A title may hold a year or a date, but a row begins with a number or is mostly numbers.
    const bool begins_as_row = parse_number(cells.at(0), true) &&
                               (separator_ != ' ' || cells.size() <= 2) && cells.size() > 1;
    if (!commented && (2 * numbers > filled || begins_as_row)) {
      first_row_line_ = number;
      break;
    }
    heading_lines_.emplace_back(cells.begin(), cells.end());
  }
  if (first_row_line_ == 0) origin().refuse("holds no rows of numbers");
  while (cells.back().empty()) cells.pop_back();
  columns_ = static_cast<int>(cells.size());
  if (!heading_lines_.empty() && separator_ != ' ') {  // the first row may end with empty cells
    Names last = heading_lines_.back();
    while (!last.empty() && last.back().empty()) last.pop_back();
    if (last.size() > 1 && static_cast<int>(last.size()) < columns_) {
      origin(first_row_line_)
          .refuse(fmt::format(
              "has {} cells under {} headings; decimal commas need semicolons between the cells",
              columns_, last.size()));
    }
    columns_ = std::max(columns_, static_cast<int>(last.size()));
  }
}

void Table::split(std::string_view line, Cells& cells) const {
  cells.clear();
  if (separator_ == ' ') line = trim(line);
  bool is_quoted = false;
  std::size_t begin = 0;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    const bool at_end = i == line.size();
    if (!at_end && line[i] == '"') is_quoted = !is_quoted;
    if (!at_end && (is_quoted || line[i] != separator_)) continue;
    if (separator_ != ' ' || i > begin || at_end)
      cells.push_back(unquoted(line.substr(begin, i - begin)));
    begin = i + 1;
  }
}

template <class Visit>
void Table::for_rows(const Visit& visit) const {
  Cells cells;
  std::string_view rest = text_;
  for (int number = 1; !rest.empty(); ++number) {
    const std::string_view line = take_line(rest);
    if (number < first_row_line_ || is_blank(line) || is_comment(line)) continue;
    split(line, cells);
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    // Between blanks, a missing cell would shift the others into the wrong columns.
    const auto count = static_cast<int>(cells.size());
    if (count > columns_ || (separator_ == ' ' && count < columns_)) {
      origin(number).refuse(
          fmt::format("has {} cells, where the first row has {}", count, columns_));
    }
    cells.resize(columns_);
    visit(cells, number);
  }
}

Names Table::headings() const {
  for (const Names& line : heading_lines_) {
    if (static_cast<int>(line.size()) >= columns_ && !line[columns_ - 1].empty() &&
        (separator_ != ' ' || static_cast<int>(line.size()) == columns_)) {
      return {line.begin(), line.begin() + columns_};
    }
  }
  return {};
}

int Table::find(const Names& names) const {
  for (auto line = heading_lines_.rbegin(); line != heading_lines_.rend(); ++line) {
    if (separator_ == ' ' && static_cast<int>(line->size()) != columns_) continue;  // a title
    int found = -1;
    for (int column = 0; column < std::min(columns_, static_cast<int>(line->size())); ++column) {
      const std::string_view heading = (*line)[column];
      if (index_ignoring_case(names, heading) < 0 &&
          index_ignoring_case(names, trim(heading.substr(0, heading.find_first_of("([")))) < 0)
        continue;
      if (found >= 0)
        origin().refuse(
            fmt::format("columns {} and {} could both be '{}'; choose one by its number", found + 1,
                        column + 1, names[0]));
      found = column;
    }
    if (found >= 0) return found;
  }
  return -1;
}

int Table::first_column() const {
  const Names names = headings();
  return columns_ > 2 && !names.empty() && names[0].empty() ? 1 : 0;
}

bool Table::has_decimal_commas(const std::vector<int>& columns) const {
  struct Example {
    std::string_view cell;
    int line = 0;
  };
  Example comma;
  Example point;
  bool is_certain = separator_ == ';';  // which is how such spreadsheets save
  for_rows([&](const Cells& cells, int line) {
    for (const int column : columns) {
      const std::string_view cell = cells[column];
      if (cell.find('.') != std::string_view::npos) point = {cell, line};
      if (cell.find(',') == std::string_view::npos) continue;
      comma = {cell, line};
      is_certain = is_certain || !could_be_thousands(cell);
    }
  });
  if (comma.line != 0 && (point.line != 0 || !is_certain)) {
    origin(comma.line)
        .refuse(fmt::format("the comma in '{}' could be a decimal comma or group thousands; save "
                            "the numbers with a decimal point and no grouping",
                            comma.cell));
  }
  return comma.line != 0;
}

Table::Columns Table::read(const std::vector<int>& columns) const {
  const bool decimal_commas = text_.find(',') != std::string::npos && has_decimal_commas(columns);
  Columns result{std::vector<std::vector<double>>(columns.size()), {}};
  for_rows([&](const Cells& cells, int line) {
    for (std::size_t n = 0; n < columns.size(); ++n) {
      const std::string_view cell = cells[columns[n]];
      const auto value = parse_number(cell, decimal_commas);
      if (!value) {
        origin(line).refuse(cell.empty() ? fmt::format("column {} is empty", columns[n] + 1)
                                         : fmt::format("'{}' in column {} is not a number",
                                                       cell.substr(0, 40), columns[n] + 1));
      }
      result.values[n].push_back(*value);
    }
    result.lines.push_back(line);
  });
  return result;
}

}  // namespace sharpwave
