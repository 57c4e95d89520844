// Manning's friction, (h u)_t = -g n² |hu| hu / h^(7/3), inside an Euler stage.
//
// Where the step resolves it, it is a source like any other, and keeps the integrator's order. As
// the depth goes to zero it becomes stiff, and the stage is backward Euler in it. Both forms have
// the same steady states, whatever the step, and neither turns the flow round.
#pragma once

#include "kernels/numbers/vec.hpp"

namespace sharpwave {

/// `before` and `after` are depth and discharge before and after the stage without friction.
/// `strength` is g n² Δt.
template <class Real, int N>
SHARPWAVE_INLINE Vec<Real, N> with_manning_friction(const Vec<Real, N>& before,
                                                    const Vec<Real, N>& after,
                                                    const Real& strength) {
  // Its powers below do not underflow.
  constexpr auto least_depth = by_precision<Real>(1e-100, 1e-10);
  const auto drag = [&](const Real& h) {
    const Real depth = max(h, least_depth);
    return strength / (square(depth) * cbrt(depth));
  };
  const auto discharge = [](const Vec<Real, N>& q) {
    return N == 2 ? abs(q[1]) : sqrt(square(q[1]) + square(q[N - 1]));
  };
  const Real old_drag = drag(before[0]);
  const Real stiffness = old_drag * max(discharge(before), discharge(after));
  const Real loss = min(old_drag * discharge(before), 1.0);
  auto result = after;
  SHARPWAVE_UNROLL
  for (int v = 1; v < N; ++v) result[v] = after[v] - loss * before[v];

  // An explicit stage is monotone up to a stiffness of 1/2.
  auto is_stiff = stiffness > 0.25;
  if (!any(is_stiff)) return result;
  const Real implicit = min(4.0 * stiffness - 1.0, 1.0);
  const Real kept = 2.0 / (1.0 + sqrt(1.0 + 4.0 * drag(after[0]) * discharge(after)));
  SHARPWAVE_UNROLL
  for (int v = 1; v < N; ++v) {
    result[v] =
        select(is_stiff, implicit * (kept * after[v]) + (1.0 - implicit) * result[v], result[v]);
  }
  return result;
}

}  // namespace sharpwave
