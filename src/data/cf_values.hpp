// The values of an array, with packing and missing data as in sections 2.5.1 and 8.1 of the CF
// conventions.
#pragma once

#include <cmath>

#include "data/array_file.hpp"

namespace sharpwave {

class CfValues {
 public:
  CfValues(std::shared_ptr<ArrayFile> arrays, std::string array);

  /// A window, unpacked, with NaN for what is missing.
  std::vector<double> read(const Shape& start, const Shape& count) const;
  bool declares_gaps() const;

 private:
  struct Range {
    double least = -HUGE_VAL;
    double most = HUGE_VAL;
  };

  double as_stored(double value) const { return value < 0 ? value + wrap_ : value; }

  std::shared_ptr<ArrayFile> arrays_;
  std::string array_;
  double wrap_ = 0;  // of integers that are unsigned, though NetCDF 3 has no such type
  std::vector<double> marks_;
  Range stored_range_, unpacked_range_;
  bool is_packed_ = false;
  double scale_ = 1;
  double offset_ = 0;
};

}  // namespace sharpwave
