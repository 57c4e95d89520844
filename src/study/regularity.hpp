// What a solution's own cells tell about its errors: whether it jumps, and how far an output field
// of the cell averages is from the field's cell average.
#pragma once

#include <vector>

#include "study/solution.hpp"

namespace sharpwave {

struct Regularity {
  double largest = 0;           // of |q|
  double mean = 0;              // of |q|
  double steepest = 0;          // the largest difference between neighbours
  double third_difference = 0;  // likewise
  double averaging_error = 0;   // in L1; zero for a variable
};

/// For each of the problem's output_names(). The ranks trade their halos through a file at
/// `scratch`.
std::vector<Regularity> regularities_of(const Solution& solution, const Path& scratch);

}  // namespace sharpwave
