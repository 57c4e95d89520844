// The solution inside a cell, for integrals across it.
#pragma once

#include "kernels/numbers/vec.hpp"

namespace sharpwave {

/// A cubic in ξ from -1/2 to 1/2, with a cell's average and its two edge values. Its third
/// derivative comes from the neighbours' averages, and is limited so that it adds little near a
/// jump.
template <class Real, int N>
struct Profile {
  Vec<Real, N> mean, rise, bend, twist;

  SHARPWAVE_INLINE Profile(const Vec<Real, N>& before, const Vec<Real, N>& lower,
                           const Vec<Real, N>& average, const Vec<Real, N>& upper,
                           const Vec<Real, N>& after)
      : mean(average),
        rise(upper - lower),
        bend(3.0 * ((upper - average) - (average - lower))),
        twist(0.5 * (after - before) - rise) {
    SHARPWAVE_UNROLL
    for (int v = 0; v < N; ++v) {
      const Real bound = abs(upper[v] - average[v]) + abs(average[v] - lower[v]);
      twist[v] = max(-bound, min(twist[v], bound));
    }
  }

  SHARPWAVE_INLINE Vec<Real, N> value(double xi) const {
    return mean + (xi * rise + (xi * xi - 1.0 / 12) * bend + xi * (xi * xi - 0.25) * twist);
  }

  SHARPWAVE_INLINE Vec<Real, N> slope(double xi) const {
    return rise + 2 * xi * bend + (3 * xi * xi - 0.25) * twist;
  }
};

/// ∫ f(ξ) dξ across a cell, by the three-point Gauss rule: exact for a cubic times its slope.
template <class Integrand>
SHARPWAVE_INLINE auto across_cell(const Integrand& f) {
  constexpr double node = 0.38729833462074170;  // √0.15
  return 4.0 / 9 * f(0.0) + 5.0 / 18 * (f(-node) + f(node));
}

}  // namespace sharpwave
