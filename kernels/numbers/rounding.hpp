// Sums that lose no small change, for single precision.
//
// A stage may change a float by less than half its last digit. Rounding to the nearest would drop
// every such change, and a wave that rises fast and falls slowly would gain mass without end. So a
// sum goes to the farther of its two neighbours in the right share of the steps. Which steps, their
// numbers alone decide, so that a run has the same bits on any ranks and after a restart.
#pragma once

#include "kernels/numbers/number.hpp"

namespace sharpwave {

/// For the n-th rounding of a step: 1 / (2u), with u as if drawn from (0, 1). In an evenly spread
/// sequence each u would depend on the last, and so on the error that it is to round.
inline double rounding_gain(std::int64_t step, int n) {
  std::uint64_t bits = 64 * step + n + 1;
  for (int round = 0; round < 3; ++round) {
    bits *= 0x9E3779B97F4A7C15U;  // 2⁶⁴ over the golden ratio
    bits ^= bits >> 32U;
  }
  return 0x1p31 / (static_cast<double>(bits >> 32U) + 0.5);
}

/// value + weight change
template <class Real, class Number>
SHARPWAVE_INLINE Real stochastic_sum(const Real& value, Number weight, const Real& change,
                                     [[maybe_unused]] Number gain) {
  const Real nearest = mul_add(weight, change, value);
  if constexpr (is_single<Real>) {
    const Real lost = mul_add(weight, change, value - nearest);
    const Real digit = 0.6F * FLT_EPSILON * abs(nearest);  // reaches the next float, and no further
    return nearest + max(negated(digit), min(gain * lost, digit));
  } else {
    return nearest;
  }
}

}  // namespace sharpwave
