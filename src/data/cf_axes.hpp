// Which dimension of an array is which axis, and where its coordinates are.
#pragma once

#include "data/array_file.hpp"

namespace sharpwave {

struct Dimension {
  std::string name;  // empty if it has none
  std::int64_t length = 0;
  std::string coordinates;  // the array that holds them, if one does
  int axis = -1;            // none for a dimension of length 1 that the problem has no use for
  bool is_reversed = false;
};

std::vector<Dimension> find_dimensions(const ArrayFile& arrays, const std::string& array,
                                       const DataFile& file, const Grid& grid);

}  // namespace sharpwave
