// The HLLE solver: one state between the slowest and the fastest signal (Einfeldt 1988).
#pragma once

#include "kernels/riemann/fluctuations.hpp"

namespace sharpwave {

/// Einfeldt's bounds on the signal speeds: each side's own, or that of Roe's average if faster.
template <class Basis, class Real>
SHARPWAVE_INLINE Vec<Real, 2> einfeldt_speeds(const Basis& roe, const Vec<Real, 2>& u,
                                              const Vec<Real, 2>& c2) {
  return {min(u[0] - quick_sqrt(c2[0]), roe.speed(0)),
          max(u[1] + quick_sqrt(c2[1]), roe.speed(Basis::size - 1))};
}

/// Σ |s| W for the two waves that conservation leaves between those speeds.
template <class Real, int N>
SHARPWAVE_INLINE Dissipation<Real, N> hlle(const Vec<Real, N>& jump, const Vec<Real, N>& flux_jump,
                                           const Vec<Real, 2>& speeds) {
  const Real slow = min(speeds[0], 0.0);
  const Real fast = max(speeds[1], 0.0);
  return {1.0 / max(fast - slow, tiny_of<Real>) *
              ((fast + slow) * flux_jump - 2.0 * (fast * slow) * jump),
          0.5 * abs(speeds[0] + speeds[1]), 0.5 * (speeds[1] - speeds[0])};
}

}  // namespace sharpwave
