#pragma once

#include "kernels/numbers/limiter.hpp"
#include "kernels/numbers/number.hpp"

namespace sharpwave {

/// φ(θ) own, with θ = upwind / own. In this form a vanishing wave needs no special case.
template <class Real>
SHARPWAVE_INLINE Real limit(Limiter limiter, const Real& own, const Real& upwind) {
  const Real a = abs(own);
  const Real b = max(select(own < 0.0, -upwind, upwind), 0.0);
  Real size = min(a, b);
  if (limiter == Limiter::van_leer) size = 2.0 * a * b / max(a + b, tiny_of<Real>);
  if (limiter == Limiter::mc || limiter == Limiter::transmission)
    size = min(0.5 * (a + b), 2.0 * size);
  if (limiter == Limiter::superbee) size = min(max(a, b), 2.0 * size);
  return select(own < 0.0, -size, size);
}

}  // namespace sharpwave
