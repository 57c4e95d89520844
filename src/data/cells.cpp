#include "data/cells.hpp"

#include <algorithm>
#include <cstring>
#include <map>

#include "base/text.hpp"
#include "data/dates.hpp"
#include "data/numbers.hpp"

namespace sharpwave {
namespace {

std::string_view unquoted(std::string_view cell) {
  constexpr std::string_view hard_space = "\xC2\xA0";
  cell = trim(cell);
  if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"')
    cell = trim(cell.substr(1, cell.size() - 2));
  while (cell.starts_with(hard_space)) cell.remove_prefix(2);
  while (cell.ends_with(hard_space)) cell.remove_suffix(2);
  return cell;
}

/// Whether a word belongs to the cell before it: a heading's "(m)", or a time's "PM".
bool continues_cell(std::string_view word) {
  static const Names endings{"AM", "PM", "UTC", "GMT"};
  return word[0] == '(' || word[0] == '[' || (is_letter(word[0]) && index_of(endings, word) >= 0);
}

/// A line counts if it has two values. It counts more if its other cells are few, and if it has
/// as many as most lines.
double regularity(const std::vector<Line>& lines, char separator) {
  std::map<std::size_t, int> widths;
  double score = 0;
  int commonest = 0;
  Cells cells;
  for (const Line& line : lines) {
    if (line.is_comment()) continue;
    split(line.text, separator, cells);
    const int values = count_values(cells);
    if (values < 2) continue;
    const auto empty = static_cast<double>(std::ranges::count(cells, ""));
    const bool is_miscut = std::ranges::any_of(cells, [](std::string_view cell) {
      return is_garbled(cell) && cell.find_first_of(";|\t") != std::string_view::npos;
    });
    score += is_miscut ? 0.1 : 1 + values / (static_cast<double>(cells.size()) - empty);
    commonest = std::max(commonest, ++widths[cells.size()]);
  }
  return score + 0.01 * commonest;
}

}  // namespace

bool Line::is_comment() const {
  const std::string_view start = trim(text);
  if (!start.starts_with("#"))
    return start.starts_with("%") || start.starts_with("!") || start.starts_with("//");
  // A spreadsheet's #N/A or #### in the first cell is damage.
  const std::size_t end = start.find_first_of(",;\t");
  return end == std::string_view::npos || !is_missing(start.substr(0, end));
}

void join_quoted_lines(std::string& text) {
  const auto is_edge = [&](std::size_t i) {
    return i >= text.size() || std::strchr(",;\t\n", text[i]) != nullptr;
  };
  for (std::size_t open = text.find('"'); open != std::string::npos;) {
    std::size_t close = text.find('"', open + 1);
    while (close != std::string::npos && text[close + 1] == '"') close = text.find('"', close + 2);
    if (close == std::string::npos) return;
    const std::string_view cell(&text[open], close - open);
    // After a stray quote, the lines would be rows.
    bool is_note =
        is_edge(open - 1) && is_edge(close + 1) && cell.find('\n') != std::string_view::npos;
    std::string_view rest = cell;
    for (take_line(rest); is_note && !rest.empty();) {
      const std::string_view line = take_line(rest);
      for (const char separator : {',', ';', '\t'})
        is_note = is_note && count_values(split(line, separator)) < 2;
    }
    for (std::size_t at = close; is_note && at > open; --at) {
      if (text[at] != '\n') continue;
      const std::size_t end = std::min(text.find('\n', close), text.size());
      std::rotate(&text[at], &text[at] + 1, &text[end]);  // the lines below keep their numbers
      --close;
    }
    open = text.find('"', close + 1);
  }
}

void split(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  const bool by_blanks = separator == ' ';
  bool is_quoted = false;
  std::size_t begin = 0;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    const char c = i < line.size() ? line[i] : separator;
    if (c > '"' && c != separator) continue;  // as most are
    if (c == '"' &&
        (is_quoted || trim(line.substr(begin, i - begin)).empty() || line[i - 1] == '"'))
      is_quoted = !is_quoted;
    if (!is_quoted && c == ' ' && i > 0 && line.substr(i).starts_with(" # "))
      line = line.substr(0, i);
    if (i < line.size() && (is_quoted || (c != separator && !(by_blanks && c == '\t')))) continue;
    const std::string_view cell = line.substr(begin, i - begin);
    begin = i + 1;
    if (by_blanks && cell.empty()) continue;
    if (by_blanks && !cells.empty() && continues_cell(cell) &&
        count_values({cells.back()}) == (is_letter(cell[0]) ? 1 : 0)) {
      cells.back() = {cells.back().data(),
                      static_cast<std::size_t>(cell.end() - cells.back().begin())};
    } else {
      cells.push_back(unquoted(cell));
    }
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

Cells split(std::string_view line, char separator) {
  Cells cells;
  split(line, separator, cells);
  return cells;
}

char find_separator(const std::vector<Line>& lines) {
  char best = ',';
  double best_score = 0;
  for (const char candidate : {';', '|', '\t', ',', ' '}) {
    if (const double score = regularity(lines, candidate); score > best_score + 1e-6) {
      best = candidate;
      best_score = score;
    }
  }
  return best;
}

CellKind kind_of(std::string_view cell) {
  if (cell.empty() || cell.back() == ',' || cell.front() == ',') return CellKind::text;
  if (parse_number(cell, true)) return CellKind::number;
  if (parse_moment(cell)) return CellKind::moment;
  // Grouped digits come in threes, which "0.5,1.25" of another separator does not.
  const std::size_t mark = cell.find_first_of(",.'");
  const bool is_grouped =
      cell.find_first_not_of("-0123456789,.'") == std::string_view::npos &&
      mark != std::string_view::npos &&
      could_be_thousands(cell.substr(0, cell.find_first_of(",.'", mark + 1)), cell[mark]);
  return is_grouped ? CellKind::number : CellKind::text;
}

bool is_garbled(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("-+(<>~.");
  return first != std::string_view::npos && is_digit(cell[first]) &&
         kind_of(cell) == CellKind::text;
}

bool is_missing(std::string_view cell) {
  static const Names marks{"",      "na",      "n/a",    "nan", "null", "none",    "missing",
                           "-",     "--",      "---",    "?",   "#n/a", "#value!", "#ref!",
                           "#num!", "#div/0!", "#name?", "#nv", "<na>"};
  return cell.size() < 20 &&
         (index_ignoring_case(marks, cell) >= 0 ||
          (cell.size() > 3 && cell.find_first_not_of("#*") == std::string_view::npos));
}

int count_values(const Cells& cells) {
  return static_cast<int>(std::ranges::count_if(
      cells, [](std::string_view cell) { return kind_of(cell) != CellKind::text; }));
}

}  // namespace sharpwave
