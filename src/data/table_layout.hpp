// Where in a text the table is: under which headings, and between which titles and footers.
#pragma once

#include "base/errors.hpp"
#include "base/text.hpp"
#include "data/cells.hpp"

namespace sharpwave {

struct TableLayout {
  char separator = ',';
  std::vector<CellKind> kinds;  // of each column
  std::size_t least_cells = 0;  // up to the last column that most rows have a value in
  /// The lines above the rows that could be their headings, each with a name for every column.
  std::vector<Names> headings;
  Names example;      // the first whole row
  int first_row = 0;  // as numbers of lines
  int last_row = 0;
};

/// A line that could be a damaged row is taken for one, so that reading it will name it.
/// `expects_headings` settles whether a first line of 0,1 is one.
TableLayout find_layout(std::string_view text, const std::string& file, bool expects_headings);

}  // namespace sharpwave
