// What keeps a region at rest to the bit, so that it need not be computed. These rules belong to
// the scheme, and hold whether or not anything is skipped.
#pragma once

#include "kernels/methods/face.hpp"

namespace sharpwave {

/// Over an uneven bed, pressure and slope balance only to round-off. Water that does not move is
/// not set moving by as little as that. In single precision a real wave could be as faint.
template <class Eq, class Real, int N>
SHARPWAVE_INLINE void hold_still_water(const Eq& equation, const CellState<Eq, Real>& cell,
                                       Change<Real, N>& change) {
  if constexpr (Eq::is_water && has_bed_source<Eq> && !is_single<Real>) {
    auto is_still = abs(cell.q[1]) + abs(cell.q[N - 1]) <= 0.0;
    if (!SHARPWAVE_RARELY(any(is_still))) return;
    const Real noise = 8 * DBL_EPSILON * (cell.q[0] + abs(cell.material[0])) * change.rate;
    const Real push = max(abs(change.loss[1]), abs(change.loss[N - 1]));
    is_still = is_still && abs(change.loss[0]) < noise &&
               push < noise * sqrt(equation.gravity * cell.q[0]);
    change.loss = select(is_still, zeros<Real, N>(), change.loss);
  }
}

/// Ahead of a linear wave the stencil spreads a trace, which would fill the grid before it
/// underflows. A cell is emptied if all its variables are below their `faint` values.
template <class Eq, class Real, int N, class Number>
SHARPWAVE_INLINE void drop_faint_trace(Vec<Real, N>& q, [[maybe_unused]] const Number* faint) {
  if constexpr (Eq::carries_sound || Eq::has_face_velocities) {
    auto is_faint = abs(q[0]) < faint[0];
    if (!SHARPWAVE_RARELY(any(is_faint))) return;
    SHARPWAVE_UNROLL
    for (int v = 1; v < N; ++v) is_faint = is_faint && abs(q[v]) < faint[1];
    q = select(is_faint, zeros<Real, N>(), q);
  }
}

template <class Real, int N>
SHARPWAVE_INLINE Mask<Real> is_zero(const Vec<Real, N>& loss) {
  Real size = abs(loss[0]);
  SHARPWAVE_UNROLL
  for (int v = 1; v < N; ++v) size += abs(loss[v]);
  return size <= 0.0;
}

/// Whether a cell without loss has not changed in a stage, and would not with another step size, or
/// with a `top_speed` that is up to four times as large.
template <class Eq, class Real, int N>
SHARPWAVE_INLINE Mask<Real> is_settled([[maybe_unused]] const Eq& equation,
                                       const Vec<Real, N>& before, const CellState<Eq, Real>& after,
                                       [[maybe_unused]] Scalar<Real> top_speed,
                                       [[maybe_unused]] bool has_friction) {
  Mask<Real> is_so(true);
  SHARPWAVE_UNROLL
  for (int v = 0; v < N; ++v) {
    // The reciprocals tell the two zeros apart.
    is_so = is_so && abs(after.q[v] - before[v]) <= 0.0 && 1.0 / after.q[v] >= 1.0 / before[v] &&
            1.0 / after.q[v] <= 1.0 / before[v];
  }
  if constexpr (Eq::is_water) {
    is_so = is_so && (after.q[0] <= 0.0 || equation.trusts(after, after, 5 * top_speed));
    if (has_friction) is_so = is_so && abs(before[1]) + abs(before[N - 1]) <= 0.0;
  }
  return is_so;
}

}  // namespace sharpwave
