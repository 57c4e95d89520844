// Which columns of a table are the coordinates, and which holds the values.
#pragma once

#include "data/time_columns.hpp"
#include "grid/samples.hpp"

namespace sharpwave {

struct ColumnChoice {
  std::vector<int> axes;
  std::vector<int> coordinates;  // the column of each
  int value = -1;
  TimeColumns dates;  // if the coordinate is made of those
};

/// Asks where it would have to guess.
ColumnChoice choose_columns(const Table& table, const DataFile& file, int dimension);

}  // namespace sharpwave
