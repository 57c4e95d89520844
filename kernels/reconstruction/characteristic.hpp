// Characteristic-wise reconstruction: scalar WENO on the strengths that the neighbouring jumps
// have in the face's own eigenvectors.
#pragma once

#include "kernels/reconstruction/hybrid.hpp"

namespace sharpwave {

/// WENO on each family. strengths[k][p] is that of family p in the k-th jump of the stencil.
template <class Weno, class Real, int M, int Width>
SHARPWAVE_INLINE auto increments_of(const Weno& weno, const Vec<Vec<Real, M>, Width>& strengths) {
  Increments<Vec<Real, M>> result;
  SHARPWAVE_UNROLL
  for (int p = 0; p < M; ++p) {
    Vec<Real, Width> jumps;
    SHARPWAVE_UNROLL
    for (int k = 0; k < Width; ++k) jumps[k] = strengths[k][p];
    auto increments = weno.of_face(jumps);
    result.forward[p] = increments.forward;
    result.backward[p] = increments.backward;
  }
  return result;
}

template <class Weno, class Basis, class Line, class Strengths>
SHARPWAVE_INLINE auto states_from_strengths(const Weno& weno, const Basis& basis, const Line& line,
                                            const Strengths& strengths) {
  auto increments = increments_of(weno, strengths);
  auto left = mul_add(double{Weno::scale}, combine(basis, increments.forward), line.q(-1));
  return FaceValues<decltype(left)>{
      left, mul_add(-Weno::scale, combine(basis, increments.backward), line.q(0))};
}

/// The face values from the jumps around the face, of which jump(0) is its own. WENO does not mind
/// a factor on a family, so a basis may leave that out until the end.
template <class Weno, class Basis, class Line, class Jump>
SHARPWAVE_INLINE auto states_from_jumps(const Weno& weno, const Basis& basis, const Line& line,
                                        const Jump& jump) {
  constexpr int last = Weno::reach - 1;
  Vec<decltype(basis.decompose(jump(0))), 2 * last + 1> strengths;
  SHARPWAVE_UNROLL
  for (int k = -last; k <= last; ++k) {
    if constexpr (rides_a_flow<Basis>) {
      strengths[k + last] = basis.coordinates(jump(k));
    } else {
      strengths[k + last] = basis.decompose(jump(k));
    }
  }
  if constexpr (rides_a_flow<Basis>) {
    auto increments = increments_of(weno, strengths);
    return FaceValues<decltype(jump(0))>{
        basis.displaced(line.q(-1), Weno::scale, increments.forward),
        basis.displaced(line.q(0), -Weno::scale, increments.backward)};
  } else {
    return states_from_strengths(weno, basis, line, strengths);
  }
}

/// Hybrid weights choose once for all families.
template <class Weno, class Basis, class Line, class Jump>
SHARPWAVE_INLINE auto states_from_jumps(const HybridWeights<Weno>& weno, const Basis& basis,
                                        const Line& line, const Jump& jump) {
  return hybrid::states_from_jumps<Weno::reach>(line, jump).or_else([&] {
    return states_from_jumps(weno.limited, basis, line, jump);
  });
}

/// For an equation with an interface source, `Balanced` leaves out of each jump the part that the
/// source holds in place. A steady state then has no jumps, and is kept to round-off.
template <class Weno, bool Balanced>
struct CharacteristicWise {
  static constexpr int reach = Weno::reach;
  static constexpr int first = Balanced ? 1 - reach : 0;
  static constexpr int last = -first;
  static constexpr bool prepares_faces = true;
  static constexpr bool has_costly_states = true;
  Weno weno;

  template <class Basis, class V>
  struct BalancedJump {
    Basis basis;
    V jump;
  };

  template <class Eq, class Line>
  SHARPWAVE_INLINE auto prepare(const Eq& equation, const Line& line) const {
    auto basis = equation.eigenvectors(line.state(-1), line.state(0));
    if constexpr (!Balanced) {
      return basis;
    } else if constexpr (LeadsToFace<Eq>) {
      auto gains = equation.to_face(line.state(-1), line.state(0));
      auto jump = (line.q(0) - line.q(-1)) + (gains[1] - gains[0]);
      return BalancedJump<decltype(basis), decltype(jump)>{basis, jump};
    } else {
      auto held = held_by_source(equation, basis, line.state(-1), line.state(0));
      auto jump = (line.state(0).q - line.state(-1).q) - combine(basis, held);
      return BalancedJump<decltype(basis), decltype(jump)>{basis, jump};
    }
  }

  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto states(const Eq& equation, const Line& line, const Records& records) const {
    if constexpr (!Balanced) {
      return states_from_jumps(weno, records(0), line,
                               [&](int k) { return line.q(k) - line.q(k - 1); });
    } else {
      return led_to_face(
          equation, line,
          states_from_jumps(weno, records(0).basis, line, [&](int k) { return records(k).jump; }));
    }
  }

  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto linear_states(const Eq& equation, const Line& line,
                                      const Records& records) const {
    auto found = hybrid::states_from_jumps<reach>(line, [&](int k) { return records(k).jump; });
    found.values = led_to_face(equation, line, found.values);
    return found;
  }

 private:
  /// Some equations cross the source on the way to the face, and others in the Riemann problem.
  template <class Eq, class Line, class Values>
  static SHARPWAVE_INLINE Values led_to_face([[maybe_unused]] const Eq& equation,
                                             [[maybe_unused]] const Line& line, Values values) {
    if constexpr (LeadsToFace<Eq>) {
      auto gains = equation.to_face(line.state(-1), line.state(0));
      values = {values.left + gains[0], values.right + gains[1]};
    }
    return values;
  }
};

template <class Weno>
inline constexpr bool tries_linear_states<CharacteristicWise<HybridWeights<Weno>, true>> = true;

}  // namespace sharpwave
