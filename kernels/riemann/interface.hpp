// The Riemann problem between two media, for an equation whose eigenvectors are not known.
//
// HLL weighs both sides alike. That is unstable where their impedances differ, and it carries into
// a medium what that medium cannot carry.
#pragma once

#include "kernels/numbers/limit.hpp"
#include "kernels/numbers/matrix.hpp"

namespace sharpwave {

/// The sign of a matrix whose eigenvalues lie between two speeds, one on each side of zero. It is
/// exact for waves of those speeds, and damps any slower one less than upwinding would.
template <class Real, int N>
SHARPWAVE_INLINE Matrix<Real, N> rough_sign(Matrix<Real, N> a, const Vec<Real, 2>& speeds) {
  const Real inverse = 1.0 / (speeds[1] - speeds[0]);
  SHARPWAVE_UNROLL
  for (int n = 0; n < N; ++n) {
    a[n] = (inverse + inverse) * a[n];
    a[n][n] = a[n][n] - inverse * (speeds[0] + speeds[1]);
  }
  return a;
}

/// The true sign, for a medium at rest. Then a wave of no speed, as shear in a fluid, is one of no
/// impedance. Each step of S ← 2 a S (a² + S²)⁻¹ takes the eigenvalues from [a², 1] closer to 1.
template <class Real, int N>
SHARPWAVE_OUTLINE Matrix<Real, N> sharpened_sign(Matrix<Real, N> rough, Mask<Real> where) {
  Mask<Real> is_sign(true);  // already, if S³ = S
  for (int n = 0; n < N; ++n) {
    auto miss = times(rough, times(rough, rough[n])) - rough[n];
    for (int i = 0; i < N; ++i)
      is_sign = is_sign && abs(miss[i]) <= by_precision<Real>(1e-12, 1e-5) * abs(rough[n][i]);
  }
  where = where && !is_sign;
  if (!any(where)) return rough;

  Matrix<Real, N> sign = rough;
  Real least(by_precision<Real>(1e-5, 1e-3));
  for (int step = 0; step < 5; ++step) {
    const Real a = sqrt(least);
    sign = inverse_above(sign, a);
    for (int n = 0; n < N; ++n) sign[n] = (a + a) * sign[n];
    least = (a + a) / (1.0 + least);
  }
  for (int n = 0; n < N; ++n) sign[n] = select(where, sign[n], rough[n]);
  return sign;
}

/// The part of a jump that runs to the left. With the sign S of a medium's matrix, (1 ∓ S) / 2
/// picks out the waves that run left and right in it. So the jump splits into (1 - S_left) y / 2
/// and (1 + S_right) y / 2, for the y that makes them sum to it.
template <class Real, int N>
SHARPWAVE_INLINE Vec<Real, N> left_going_part(const Vec<Real, N>& jump, const Matrix<Real, N>& left,
                                              const Matrix<Real, N>& right) {
  Matrix<Real, N> columns;
  SHARPWAVE_UNROLL
  for (int n = 0; n < N; ++n) {
    columns[n] = 0.5 * (right[n] - left[n]);
    columns[n][n] += 1.0;
  }
  auto y = eliminate<false>(columns, Vec<Vec<Real, N>, 1>{jump})[0];
  return 0.5 * (y - times(left, y));
}

/// For a scalar: the flux that the left medium sends to a state at the face, and that the right one
/// takes from it (Diehl 1995). `sent` falls with that state, and `taken` rises. The search for it
/// begins at `start`, with this step. Where the two never meet, the face passes the smaller.
template <class Real, class Sent, class Taken>
SHARPWAVE_INLINE Real transmitted_flux(const Sent& sent, const Taken& taken, const Real& start,
                                       Real step, Mask<Real> is_wanted) {
  struct Trial {
    Real q, sent, taken;
  };
  const auto at = [&](const Real& q) { return Trial{q, sent(q), taken(q)}; };
  const auto put = [](const Mask<Real>& where, const Trial& trial, Trial& end) {
    end = {select(where, trial.q, end.q), select(where, trial.sent, end.sent),
           select(where, trial.taken, end.taken)};
  };
  Trial near = at(start);
  Trial far = near;
  const Real sign = select(near.sent > near.taken, Real(1.0), Real(-1.0));
  auto is_open = is_wanted;  // no state beyond the root is known yet
  Real halvings = select(is_wanted, Real(14.0), Real(0.0));
  for (int n = 0; n < 44 && any(halvings > 0.0); ++n, step = step + step) {
    // A state for which the flux has no value counts as beyond.
    auto trial = at(select(is_open, near.q + sign * step, 0.5 * (near.q + far.q)));
    auto is_short = sign * (trial.sent - trial.taken) > 0.0;
    put(halvings > 0.0 && is_short, trial, near);
    put(halvings > 0.0 && !is_short, trial, far);
    is_open = is_open && is_short;
    halvings = select(is_open, halvings, halvings - 1.0);
  }

  // The flux that varies less gives the closer value, and a closed side's is exactly 0.
  const Real gap = near.sent - near.taken;
  const Real share = gap / (gap - (far.sent - far.taken));
  auto is_sent_flat = abs(far.sent - near.sent) < abs(far.taken - near.taken);
  const Real met = select(is_sent_flat, mul_add(share, far.sent - near.sent, near.sent),
                          mul_add(share, far.taken - near.taken, near.taken));
  return select(!is_open && is_finite(met), met, limit(Limiter::minmod, near.sent, near.taken));
}

}  // namespace sharpwave
