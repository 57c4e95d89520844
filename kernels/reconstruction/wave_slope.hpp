// The paper's wave-slope and f-wave-slope reconstructions (sections 2.6.2 and 2.6.3).
#pragma once

#include "kernels/reconstruction/characteristic.hpp"

namespace sharpwave {

/// 1 / |r|² for the direction r of each wave.
template <class Basis, class Real>
SHARPWAVE_INLINE Vec<Real, Basis::size> inverse_square_lengths(const Waves<Basis, Real>& waves) {
  Vec<Real, Basis::size> squares;
  SHARPWAVE_UNROLL
  for (int p = 0; p < Basis::size; ++p) {
    squares[p] = dot(waves.basis.direction(p), waves.basis.direction(p));
    if constexpr (is_plain<Basis>) squares[p] = max(squares[p], 1.0);  // a wave may be absent
  }
  if constexpr (Basis::size <= 3) {
    return reciprocals(squares);
  } else {  // the product of so many squares overflows in some units
    SHARPWAVE_UNROLL
    for (int p = 0; p < Basis::size; ++p) squares[p] = 1.0 / squares[p];
    return squares;
  }
}

/// The strengths of another face's waves, each projected on the same family's direction here.
/// This is the paper's θ = W_other·W / W·W times the strength of W. In this form nothing is
/// divided by W·W, so small waves need no cut-off and keep their order.
template <class Basis, class Real>
SHARPWAVE_INLINE Vec<Real, Basis::size> project(const Waves<Basis, Real>& other,
                                                const Waves<Basis, Real>& here) {
  Vec<Real, Basis::size> result = inverse_square_lengths(here);
  SHARPWAVE_UNROLL
  for (int p = 0; p < Basis::size; ++p) {
    result[p] *= other.strength[p] * dot(other.basis.direction(p), here.basis.direction(p));
  }
  return result;
}

template <class Weno>
struct WaveSlope {
  static constexpr int reach = Weno::reach;
  static constexpr int first = 1 - reach;
  static constexpr int last = reach - 1;
  static constexpr bool prepares_faces = true;
  static constexpr bool has_costly_states = true;
  Weno weno;

  /// Step 0 of the paper's algorithm: the Riemann problem between the cell averages.
  template <class Eq, class Line>
  SHARPWAVE_INLINE auto prepare(const Eq& equation, const Line& line) const {
    return q_waves(equation, line.state(-1), line.state(0));
  }

  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto states(const Eq& /*equation*/, const Line& line,
                               const Records& waves) const {
    auto here = waves(0);
    Vec<decltype(here.strength), 2 * reach - 1> strengths;
    SHARPWAVE_UNROLL
    for (int k = first; k <= last; ++k) {
      strengths[k - first] = k == 0 ? here.strength : project(waves(k), here);
    }
    return states_from_strengths(weno, here.basis, line, strengths);
  }
};

}  // namespace sharpwave
