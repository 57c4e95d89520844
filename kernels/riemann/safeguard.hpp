// Keeping the cells admissible.
//
// A face whose reconstructed states the equation does not trust, or that takes more out of a cell
// than it can spare, falls back on a first-order flux between the cell averages. Resolved smooth
// flow passes both tests, and keeps its order.
#pragma once

#include "kernels/numbers/vec.hpp"

namespace sharpwave {

/// A face may drain a cell this many times as fast as its fastest wave would. An Euler stage at
/// CFL 2.45 has a Courant number of 2.45 / 6, so two faces take at most 90% of a cell.
constexpr double drain_limit = 1.1;

/// The flux through a face as the cell on each side sees it. The two differ by the interface
/// source: left = f(q_left) + A⁻Δq, and right = f(q_right) - A⁺Δq.
template <class Real, int N>
struct FaceFluxes {
  Vec<Real, N> left;
  Vec<Real, N> right;
  Real speed;
};

template <class Real, int N>
SHARPWAVE_INLINE FaceFluxes<Real, N> rusanov(const Vec<Real, N>& q_left,
                                             const Vec<Real, N>& q_right,
                                             const Vec<Real, N>& f_left,
                                             const Vec<Real, N>& f_right, const Real& speed) {
  // In a thin, fast flow, rounding could otherwise draw mass out of the empty cell behind it.
  auto flux = 0.5 * ((f_left + f_right) -
                     by_precision<Real>(1 + 1e-12, 1 + 1e-6) * speed * (q_right - q_left));
  return {flux, flux, speed};
}

template <class Eq, class Line, class Flux, class Real>
SHARPWAVE_INLINE auto keeps_both_admissible(const Eq& equation, const Line& line, const Flux& left,
                                            const Flux& right, const Real& speed) {
  return all_of(equation.stays_admissible(line.state(-1), left, 1.0, speed),
                equation.stays_admissible(line.state(0), right, -1.0, speed));
}

}  // namespace sharpwave
