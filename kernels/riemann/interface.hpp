// The Riemann problem between two linear media whose eigenvectors are not known.
//
// HLL weighs both sides alike, which is unstable where their impedances differ. If s is a medium's
// wave speed, (1 ∓ A / s) / 2 picks out the waves that run left and right in it. So a jump splits
// into (1 - A_left / s_left) y / 2 and (1 + A_right / s_right) y / 2, for the y that makes them sum
// to it. That is exact for sound and light, and it damps any slower wave less than upwinding would.
#pragma once

#include "kernels/numbers/vec.hpp"

namespace sharpwave {

/// Solves M y = b, for M by columns. Its diagonal is near 1 and grows, so it needs no pivoting.
template <class Real, int N>
SHARPWAVE_INLINE Vec<Real, N> eliminate(Vec<Vec<Real, N>, N> m, Vec<Real, N> b) {
  for (int k = 0; k < N; ++k) {
    const Real inverse = 1.0 / m[k][k];
    b[k] *= inverse;
    for (int j = k + 1; j < N; ++j) m[j][k] *= inverse;
    for (int i = 0; i < N; ++i) {
      if (i == k) continue;
      b[i] = b[i] - m[k][i] * b[k];
      for (int j = k + 1; j < N; ++j) m[j][i] = m[j][i] - m[k][i] * m[j][k];
    }
  }
  return b;
}

/// The part of a jump that runs to the left. `left` and `right` multiply a vector by A / s.
template <class Real, int N, class Left, class Right>
SHARPWAVE_INLINE Vec<Real, N> left_going_part(const Vec<Real, N>& jump, const Left& left,
                                              const Right& right) {
  Vec<Vec<Real, N>, N> columns;
  SHARPWAVE_UNROLL
  for (int n = 0; n < N; ++n) {
    auto unit = zeros<Real, N>();
    unit[n] = Real(1.0);
    columns[n] = unit + 0.5 * (right(unit) - left(unit));
  }
  auto y = eliminate(columns, jump);
  return 0.5 * (y - left(y));
}

}  // namespace sharpwave
