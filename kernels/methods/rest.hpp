// What keeps a region at rest to the bit, so that it need not be computed. These rules belong to
// the scheme, and hold whether or not anything is skipped.
#pragma once

#include "kernels/methods/face.hpp"

namespace sharpwave {

/// Ahead of a linear wave the stencil spreads a trace, which would fill the grid before it
/// underflows. These rules empty a cell if all its variables are below their `faint` values.
struct DropsFaintTraces : PlainCells {
  template <class Real, int N>
  static SHARPWAVE_INLINE void adjust_new_state(Vec<Real, N>& q, const auto* faint) {
    auto is_faint = abs(q[0]) < faint[0];
    if (!SHARPWAVE_RARELY(any(is_faint))) return;
    SHARPWAVE_UNROLL
    for (int v = 1; v < N; ++v) is_faint = is_faint && abs(q[v]) < faint[1];
    q = select(is_faint, zeros<Real, N>(), q);
  }
};

template <class Real, int N>
SHARPWAVE_INLINE Mask<Real> is_zero(const Vec<Real, N>& residual) {
  Real size = abs(residual[0]);
  SHARPWAVE_UNROLL
  for (int v = 1; v < N; ++v) size += abs(residual[v]);
  return size <= 0.0;
}

/// Whether a cell without residual has not changed in a stage, and would not with another step
/// size, or with a `top_speed` that is up to four times as large.
template <class Eq, class Real, int N>
SHARPWAVE_INLINE Mask<Real> is_settled(const Eq& equation, const Vec<Real, N>& before,
                                       const CellState<Eq, Real>& after, Scalar<Real> top_speed) {
  Mask<Real> is_so(true);
  SHARPWAVE_UNROLL
  for (int v = 0; v < N; ++v) {
    // The reciprocals tell the two zeros apart.
    is_so = is_so && abs(after.q[v] - before[v]) <= 0.0 && 1.0 / after.q[v] >= 1.0 / before[v] &&
            1.0 / after.q[v] <= 1.0 / before[v];
  }
  Eq::CellRules::limit_sleep(equation, after, top_speed, is_so);
  return is_so;
}

}  // namespace sharpwave
