// Sums and maxima over the cells of the grid, on the host. All ranks call them, each with its
// block.
#pragma once

#include <algorithm>

#include "base/world.hpp"
#include "grid/host_field.hpp"
#include "kernels/numbers/exact_sum.hpp"

namespace sharpwave {

/// The largest |term(cell)|; infinite if any is not finite.
template <class Term>
double largest_size(const Box& block, const Term& term) {
  double largest = 0;
  for_cells(block, [&](const Index3& cell) {
    const double size = std::abs(term(cell));
    largest = std::isnan(size) ? HUGE_VAL : std::max(largest, size);
  });
  return world::largest(largest);
}

template <class Term>
double sum_over(const Box& block, const Term& term) {
  ExactSum sum(largest_size(block, term));
  for_cells(block, [&](const Index3& cell) { sum.add(term(cell)); });
  world::add_up(sum.digits.data(), sum.digits.size());
  return sum.value();
}

}  // namespace sharpwave
