#include "data/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>

#include "base/notice.hpp"
#include "data/headings.hpp"
#include "data/numbers.hpp"

namespace sharpwave {
namespace {

/// The layout is judged from so many lines at each end, besides comments.
constexpr std::size_t lines_at_each_end = 1000;
constexpr std::size_t max_line_length = 1U << 20U;

struct Ends {
  std::vector<Line> lines;  // that are not blank
  int left_out = 0;
};

Ends ends_of(std::string_view text, const std::string& file) {
  Ends ends;
  std::deque<Line> tail;
  std::size_t in_head = 0;
  for (int number = 1; !text.empty(); ++number) {
    const Line line{take_line(text), number};
    if (line.text.size() > max_line_length)
      Origin{file, number, ""}.refuse("is longer than the limit of 1 MiB");
    if (line.is_blank()) continue;
    if (in_head < lines_at_each_end) {
      ends.lines.push_back(line);
      in_head += line.is_comment() ? 0 : 1;
    } else if (!line.is_comment()) {
      tail.push_back(line);
    }
    if (tail.size() > lines_at_each_end) {
      tail.pop_front();
      ++ends.left_out;
    }
  }
  ends.lines.insert(ends.lines.end(), tail.begin(), tail.end());
  return ends;
}

bool is_whole(std::string_view cell) {
  return !cell.empty() && std::ranges::all_of(cell, is_digit);
}

bool is_prose(std::string_view cell) {
  const auto are_letters = [](char a, char b) { return is_letter(a) == is_letter(b); };
  return !is_missing(cell) &&
         std::search_n(cell.begin(), cell.end(), 3, 'a', are_letters) != cell.end();
}

class LayoutFinder {
 public:
  LayoutFinder(std::string_view text, const std::string& file) : file_(file) {
    Ends ends = ends_of(text, file);
    left_out_ = ends.left_out;
    layout_.separator = find_separator(ends.lines);
    for (const Line& line : ends.lines) {
      if (line.is_comment()) {
        comments_.push_back(line);
      } else if (const Cells cells = split(line.text, layout_.separator); !cells.empty()) {
        lines_.push_back({line, cells, count_values(cells)});
      }
    }
  }

  TableLayout find(bool expects_headings) {
    const int named = named_heading();
    find_kinds(named + 1);
    find_rows(named);
    take_numbered_heading(expects_headings);
    take_count_line();
    find_headings(named);
    mention_lines_with_values(named);
    const Cells& example = lines_[std::max(example_, first_)].cells;
    layout_.example.assign(example.begin(), example.end());
    layout_.example.resize(layout_.kinds.size());
    // Or another column would be taken in its place.
    for (std::size_t c = 0; c < std::min(example.size(), layout_.least_cells + 1); ++c) {
      if (c < layout_.kinds.size() && layout_.kinds[c] == CellKind::text && is_garbled(example[c]))
        layout_.kinds[c] = CellKind::number;
    }
    layout_.first_row = lines_[first_].line.number;
    layout_.last_row = lines_[last_].line.number;
    return layout_;
  }

 private:
  struct Parsed {
    Line line;
    Cells cells;
    int values;
  };

  int size() const { return static_cast<int>(lines_.size()); }
  Origin origin_of(int n) const { return {file_, lines_[n].line.number, ""}; }
  bool by_blanks() const { return layout_.separator == ' '; }

  /// The last line above the rows that names a coordinate, or -1. A title or two with numbers in
  /// them may come before it.
  int named_heading() const {
    int found = -1;
    int rows = 0;
    for (int n = 0; n + 2 < size() && rows < (found < 0 ? 3 : 1); ++n) {
      const Cells& cells = lines_[n].cells;
      const bool begins_so = Heading(cells[0]).own_axis() >= 0 && cells.size() > 2 && !by_blanks();
      const bool names_axis = std::ranges::any_of(cells, [&](std::string_view cell) {
        return found < 0 ? Heading(cell).axis() >= 0 : Heading(cell).surely_names_axis();
      });
      const bool fits = !by_blanks() || cells.size() <= lines_[n + 2].cells.size() + 1;
      if (cells.size() > 1 && fits && (lines_[n].values == 0 ? names_axis : begins_so)) {
        found = n;
        rows = 0;
      }
      rows += found != n && lines_[n].values >= 2 ? 1 : 0;
    }
    return found;
  }

  void find_kinds(int from) {
    std::vector<std::map<CellKind, int>> counts;
    std::map<std::size_t, int> widths;
    int rows = 0;
    for (int n = from; n < size(); ++n) {
      if (lines_[n].values < 2) continue;
      const Cells& cells = lines_[n].cells;
      counts.resize(std::max(counts.size(), cells.size()));
      for (std::size_t c = 0; c < cells.size(); ++c)
        counts[c][kind_of(cells[c])] +=
            is_missing(cells[c]) && kind_of(cells[c]) == CellKind::text ? 0 : 1;
      ++widths[cells.size()];
      ++rows;
    }
    const auto is_rarer = [](const auto& a, const auto& b) { return a.second < b.second; };
    for (std::size_t c = 0; c < counts.size(); ++c) {
      const auto [kind, count] = *std::max_element(counts[c].rbegin(), counts[c].rend(), is_rarer);
      layout_.kinds.push_back(count > 0 ? kind : CellKind::text);
      if (kind != CellKind::text && 2 * count > rows) keys_.push_back(c);
    }
    if (keys_.empty()) Origin{file_, 0, ""}.refuse("holds no rows of two or more numbers");
    layout_.least_cells = keys_.back() + 1;
    usual_width_ = std::max(layout_.least_cells, std::ranges::max_element(widths, is_rarer)->first);
  }

  /// How many of the columns that usually hold a value do so on this line.
  std::size_t keys_on(int n) const {
    const Cells& cells = lines_[n].cells;
    return std::ranges::count_if(keys_, [&](std::size_t c) {
      return c < cells.size() && kind_of(cells[c]) == layout_.kinds[c];
    });
  }

  bool resembles_row(int n) const {
    const Cells& cells = lines_[n].cells;
    const std::string_view text = lines_[n].line.text;
    if (by_blanks() && cells.size() > usual_width_ && keys_on(n) < 2) return false;  // a sentence
    if (keys_on(n) > 0)
      return !is_prose(cells[keys_[0]]) || kind_of(cells[keys_[0]]) != CellKind::text;
    if (cells.size() > 1 && std::ranges::all_of(cells, is_missing))
      return !by_blanks() && text.find('-') == std::string_view::npos;  // else a rule, or units
    // Numbers with another separator, or with a letter or two among their digits.
    const auto letters = std::ranges::count_if(text, is_letter);
    return lines_[n].values == 0 && !is_letter(trim(text)[0]) && letters <= 2 &&
           std::ranges::count_if(text, is_digit) > letters;
  }

  void find_rows(int named) {
    const auto is_row = [&](int n) { return keys_on(n) >= std::min<std::size_t>(2, keys_.size()); };
    first_ = named + 1;
    last_ = size() - 1;
    while (first_ < last_ && !is_row(first_)) ++first_;
    while (last_ > first_ && !is_row(last_)) --last_;
    example_ = first_;
    while (first_ > named + 1 && resembles_row(first_ - 1)) --first_;
    while (last_ + 1 < size() && resembles_row(last_ + 1)) ++last_;
    // Under the headings, only units and rules can come before the rows.
    for (int n = first_ - 1; named >= 0 && n > named; --n) {
      if (keys_on(n) > 0) first_ = n;
    }
  }

  /// pandas heads the columns of an array 0,1,... and gives all its other numbers a point.
  void take_numbered_heading(bool expects_headings) {
    const Cells& cells = lines_[first_].cells;
    const std::size_t skipped = cells[0].empty() ? 1 : 0;
    if (first_ > 0 || first_ == last_ || cells.size() < 2) return;
    for (std::size_t c = skipped; c < cells.size(); ++c) {
      if (cells[c] != std::to_string(c - skipped)) return;
    }
    if (skipped == 0 && !expects_headings) {
      for (int n = 1; n <= last_; ++n) {
        const Cells& row = lines_[n].cells;
        const auto is_integer = [](std::string_view cell) {
          return cell.find_first_not_of("-0123456789") == std::string_view::npos;
        };
        if (std::ranges::any_of(row, is_integer)) return;
      }
      origin_of(0).refuse(fmt::format(
          "'{}' is ambiguous: it could be a row, or the headings that pandas writes. If it is a "
          "row, write its 0 as 0.0; if not, choose by heading, as in column = \"1\"",
          excerpt(lines_[0].line.text)));
    }
    lines_[first_++].values = 0;
  }

  /// Fortran programs write the number of rows first, and some that of the columns beside it.
  void take_count_line() {
    const Cells& cells = lines_[first_].cells;
    const int rows = last_ - first_ + left_out_;
    if (rows < 2 || !std::ranges::all_of(cells, is_whole)) return;
    const auto x = [&](int n) {
      return parse_number(lines_[first_ + n].cells[0], true).value_or(0);
    };
    const bool is_count = cells[0] == std::to_string(rows);
    if (cells.size() == 1 && !is_count) {
      origin_of(first_).refuse(fmt::format(
          "has one number, {}, which is not the count of the {} rows below it. If it is a title, "
          "begin it with #",
          excerpt(cells[0]), rows));
    }
    const bool has_shape = cells.size() == 2 && cells[1] == std::to_string(usual_width_) &&
                           (usual_width_ > 2 || (x(1) < x(0) && x(1) < x(2)));
    if (is_count && (cells.size() == 1 || has_shape)) count_line_ = first_++;
  }

  /// R and pandas leave out the heading of their rows' labels.
  bool has_row_labels() const {
    if (layout_.kinds[0] == CellKind::moment) return false;
    if (trim(lines_[first_].line.text).starts_with("\"")) return true;
    const std::string_view start = lines_[first_].cells[0];
    return by_blanks() && (start == "0" || start == "1") && first_ < last_ &&
           lines_[first_ + 1].cells[0] == (start == "0" ? "1" : "2");
  }

  void add_heading(const Cells& cells, bool is_named) {
    Names names;
    for (const std::string_view cell : cells) names.push_back(as_utf8(cell));
    if (layout_.separator == '\t' && names.size() - std::ranges::count(names, "") == usual_width_)
      std::erase(names, "");  // tabs that align
    const std::vector<CellKind>& kinds = layout_.kinds;
    const auto date = std::ranges::adjacent_find(
        kinds, [](CellKind a, CellKind b) { return a == CellKind::moment && b == a; });
    // Between blanks, one heading may serve a date and its clock time.
    const std::size_t shared =
        by_blanks() && date != kinds.end() && names.size() < usual_width_ ? 1 : 0;
    if (names.size() + shared + 1 == usual_width_ && names.size() > 1 && has_row_labels() &&
        (is_named || trim(lines_[first_].line.text).starts_with("\"")))
      names.insert(names.begin(), "");
    if (shared == 1)
      names.insert(names.begin() + std::min<std::size_t>(date - kinds.begin() + 1, names.size()),
                   "");
    const bool fits =
        by_blanks() ? names.size() == usual_width_ || (is_named && names.size() == kinds.size())
                    : names.size() >= layout_.least_cells;
    if (fits) {
      layout_.headings.push_back(names);
    } else if (is_named && !by_blanks()) {
      origin_of(first_).refuse(fmt::format(
          "has {} cells under {} headings; decimal commas need semicolons between the cells",
          usual_width_, names.size()));
    }
  }

  void find_headings(int named) {
    for (const Line& line : comments_) {  // numpy writes its headings so
      const std::string_view text = trim(line.text);
      const std::size_t start = text.find_first_not_of("#%!/");
      if (line.number > lines_[first_].line.number || start == std::string_view::npos) continue;
      const Cells cells = split(text.substr(start), layout_.separator);
      if (named < 0 && count_values(cells) == 0) add_heading(cells, false);
    }
    for (int n = std::max(named, 0); n < first_; ++n) {
      if (n == named || lines_[n].values == 0) add_heading(lines_[n].cells, n == named);
    }
    std::size_t columns = usual_width_;
    for (const Names& names : layout_.headings) columns = std::max(columns, names.size());
    layout_.kinds.resize(columns, CellKind::text);
    for (Names& names : layout_.headings) names.resize(columns);
  }

  /// Nothing that could have been data is passed over in silence.
  void mention_lines_with_values(int named) const {
    for (int n = 0; n < size(); ++n) {
      if ((n >= first_ && n <= last_) || n == named || n == count_line_ || lines_[n].values == 0 ||
          keys_on(n) == 0 || lines_[n].cells.size() > usual_width_)
        continue;
      notice(fmt::format("{}: '{}' is taken for a {}, not for data", origin_of(n).describe(),
                         excerpt(lines_[n].line.text), n < first_ ? "title" : "footer"));
      n = n < first_ ? last_ : size();
    }
  }

  const std::string& file_;
  std::vector<Parsed> lines_;
  std::vector<Line> comments_;
  int left_out_ = 0;
  TableLayout layout_;
  std::vector<std::size_t> keys_;  // the columns that most rows have a value in
  std::size_t usual_width_ = 0;
  int first_ = 0;  // of the rows, among the lines
  int last_ = 0;
  int example_ = 0;
  int count_line_ = -1;
};

}  // namespace

TableLayout find_layout(std::string_view text, const std::string& file, bool expects_headings) {
  return LayoutFinder(text, file).find(expects_headings);
}

}  // namespace sharpwave
