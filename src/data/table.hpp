// Columns of numbers in a CSV file, or in text separated by tabs, semicolons or blanks.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/errors.hpp"
#include "base/text.hpp"

namespace sharpwave {

constexpr std::uintmax_t max_data_bytes = std::uintmax_t{4} << 30U;

class Table {
 public:
  /// `file` names the text in messages.
  Table(std::string text, std::string file);

  int columns() const { return columns_; }
  /// The first column headed with one of these names, in any letter case and with or without a
  /// unit in brackets; or -1.
  int find(const Names& names) const;
  /// The first column that is not a column of row labels, as R and pandas write with no heading.
  int first_column() const;
  Names headings() const;

  struct Columns {
    std::vector<std::vector<double>> values;
    std::vector<int> lines;  // of each row
  };

  /// Refuses a cell that is empty or not a number.
  Columns read(const std::vector<int>& columns) const;

  Origin origin(int line = 0) const { return {file_, line, ""}; }

 private:
  void split(std::string_view line, std::vector<std::string_view>& cells) const;
  /// Calls visit(cells, line number) for each row of data.
  template <class Visit>
  void for_rows(const Visit& visit) const;
  bool has_decimal_commas(const std::vector<int>& columns) const;

  std::string text_;
  std::string file_;
  char separator_ = ' ';
  int columns_ = 0;
  int first_row_line_ = 0;
  std::vector<Names> heading_lines_;
};

}  // namespace sharpwave
