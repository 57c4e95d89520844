// Columns of numbers and dates in a CSV file, or in text separated by tabs, semicolons or blanks.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "data/dates.hpp"
#include "data/headings.hpp"
#include "data/table_layout.hpp"

namespace sharpwave {

class Table {
 public:
  /// `file` names the text in messages.
  Table(std::string text, std::string file, bool expects_headings);

  int columns() const { return static_cast<int>(layout_.kinds.size()); }
  CellKind kind(int column) const { return layout_.kinds[column]; }
  bool has_headings() const { return !layout_.headings.empty(); }
  Names headings() const;
  Heading heading(int column) const { return Heading(headings()[column]); }
  std::string unit(int column) const;
  /// The column with this heading, in any letter case and with or without its unit; or -1.
  int find(const std::string& name) const;
  /// "2 ('depth')"
  std::string describe(int column) const;

  /// The cells of a whole row near the top.
  Cells example_row() const { return {layout_.example.begin(), layout_.example.end()}; }
  const std::string& example(int column) const { return layout_.example[column]; }

  /// Each row of data has a cell for every column.
  void for_rows(const std::function<void(const Cells&, const Line&)>& visit) const;
  /// Refuses a cell that is not a number. With `allows_gaps`, one that is empty or says so gives
  /// NaN.
  std::vector<double> numbers(int column, bool allows_gaps = false) const;
  /// Of each row.
  std::vector<int> lines() const;

  Origin origin(int line = 0) const { return {file_, line, ""}; }

 private:
  /// Of the lines of headings, the last that names a coordinate, so is no title; or -1.
  int named_line() const;
  void mention_rows_in_comments() const;
  [[noreturn]] void refuse_cell(const Cells& cells, int column, const Line& line) const;
  bool has_decimal_commas(int column) const;

  std::string text_;
  std::string file_;
  TableLayout layout_;
};

}  // namespace sharpwave
