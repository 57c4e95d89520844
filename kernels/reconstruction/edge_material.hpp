// The material at a cell's edges, for an equation whose flux depends on it.
#pragma once

#include "kernels/reconstruction/limit.hpp"
#include "kernels/riemann/equation.hpp"

namespace sharpwave {

template <class Real, int N>
SHARPWAVE_INLINE Vec<Real, N> limited_slope(Limiter limiter, const Vec<Real, N>& below,
                                            const Vec<Real, N>& own, const Vec<Real, N>& above) {
  Vec<Real, N> slope;
  SHARPWAVE_UNROLL
  for (int n = 0; n < N; ++n) slope[n] = limit(limiter, above[n] - own[n], own[n] - below[n]);
  return slope;
}

/// In cell k of a line, at ξ = ±1/2. Were it constant in each cell, the flux would jump at every
/// face of a smooth medium, and upwinding would make that an error of first order.
template <class Eq, class Line>
SHARPWAVE_INLINE auto edge_material(const Line& line, int k, [[maybe_unused]] double xi) {
  if constexpr (Eq::has_sloping_material) {
    return line.material(k) + xi * limited_slope(Limiter::mc, line.material(k - 1),
                                                 line.material(k), line.material(k + 1));
  } else {
    return line.face_material(k);
  }
}

}  // namespace sharpwave
