// Characteristic-wise reconstruction: scalar WENO on the strengths that the neighbouring jumps
// have in the face's own eigenvectors.
#pragma once

#include "kernels/reconstruction/component.hpp"

namespace sharpwave {

/// The face values from strengths[k][p], the strength of family p in the k-th jump of the stencil.
template <class Weno, class Basis, class Line, class Real, int M, int Width>
SHARPWAVE_INLINE auto states_from_strengths(const Weno& weno, const Basis& basis, const Line& line,
                                            const Vec<Vec<Real, M>, Width>& strengths) {
  Vec<Real, M> forward;
  Vec<Real, M> backward;
  SHARPWAVE_UNROLL
  for (int p = 0; p < M; ++p) {
    Vec<Real, Width> jumps;
    SHARPWAVE_UNROLL
    for (int k = 0; k < Width; ++k) jumps[k] = strengths[k][p];
    auto increments = weno.of_face(jumps);
    forward[p] = increments.forward;
    backward[p] = increments.backward;
  }
  auto left = line.q(-1) + combine(basis, forward);
  return FaceValues<std::remove_const_t<decltype(left)>>{left,
                                                         line.q(0) - combine(basis, backward)};
}

/// For an equation with an interface source, `Balanced` leaves out of each jump the part that the
/// source holds in place. A steady state then has no jumps, and is kept to round-off.
template <class Weno, bool Balanced>
struct CharacteristicWise {
  static constexpr int reach = Weno::reach;
  static constexpr int first = Balanced ? 1 - reach : 0;
  static constexpr int last = -first;
  static constexpr bool prepares_faces = true;
  Weno weno;

  template <class Basis, class V>
  struct BalancedJump {
    Basis basis;
    V jump;
  };

  template <class Eq, class Line>
  SHARPWAVE_INLINE auto prepare(const Eq& equation, const Line& line) const {
    if constexpr (Balanced) {
      auto waves = q_waves(equation, line.state(-1), line.state(0));
      return BalancedJump<decltype(waves.basis), FaceVec<Eq, typename Line::Real>>{
          waves.basis, combine(waves.basis, waves.strength)};
    } else {
      return equation.eigenvectors(line.state(-1), line.state(0));
    }
  }

  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto states(const Eq& /*equation*/, const Line& line,
                               const Records& records) const {
    if constexpr (Balanced) {
      auto basis = records(0).basis;
      Vec<decltype(basis.decompose(line.q(0))), 2 * reach - 1> strengths;
      SHARPWAVE_UNROLL
      for (int k = first; k <= last; ++k) strengths[k - first] = basis.decompose(records(k).jump);
      return states_from_strengths(weno, basis, line, strengths);
    } else {
      auto basis = records(0);
      Vec<decltype(basis.decompose(line.q(0))), 2 * reach - 1> strengths;
      SHARPWAVE_UNROLL
      for (int k = 1 - reach; k < reach; ++k) {
        strengths[k + reach - 1] = basis.decompose(line.q(k) - line.q(k - 1));
      }
      return states_from_strengths(weno, basis, line, strengths);
    }
  }
};

}  // namespace sharpwave
