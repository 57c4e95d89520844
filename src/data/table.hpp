// Columns of numbers and dates in a CSV file, or in text separated by tabs, semicolons or blanks.
#pragma once

#include <optional>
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
  /// The column with this heading, in any letter case and with or without its unit; or -1.
  int find(const std::string& name) const;
  /// "2 ('depth')"
  std::string describe(int column) const;

  /// These refuse a cell that is not what they read. With `allows_gaps`, one that is empty or says
  /// so gives NaN.
  std::vector<double> numbers(int column, bool allows_gaps = false) const;
  /// Seconds after `first`, which is set. Dates take their clock times from the next column.
  std::vector<double> times(int column, Moment& first) const;
  /// Of each row.
  std::vector<int> lines() const;

  Origin origin(int line = 0) const { return {file_, line, ""}; }

 private:
  /// Calls visit(cells, line) for each row of data.
  template <class Visit>
  void for_rows(const Visit& visit) const;
  [[noreturn]] void refuse_cell(const Cells& cells, int column, const Line& line) const;
  bool has_decimal_commas(int column) const;

  std::string text_;
  std::string file_;
  TableLayout layout_;
};

}  // namespace sharpwave
