// The parts of a Riemann solution: states, waves and fluctuations (section 2.1 of the paper).
#pragma once

#include "kernels/vec.hpp"

namespace sharpwave {

/// One side of a face. Its vectors are turned so that their first component is along the normal.
template <class Real, int Variables, int Materials>
struct State {
  Vec<Real, Variables> q;
  Vec<Real, Materials> material;
};

/// Whether a solver splits the jump in q into waves W, or the jump in the flux into f-waves Z.
enum class WaveKind { q_waves, f_waves };

/// Wave p is strength[p] * basis.direction(p), and travels at basis.speed(p); the slowest is first.
/// A basis is a struct of numbers with `size`, `speed(p)` and `direction(p)`. A basis of
/// eigenvectors also has `decompose(jump)`, which gives the strengths of a jump.
template <class Basis, class Real>
struct Waves {
  static constexpr int size = Basis::size;
  Basis basis;
  Vec<Real, size> strength;
};

/// Splits a jump into multiples of the eigenvectors.
template <class Basis, class Real, int N>
SHARPWAVE_INLINE Waves<Basis, Real> split(const Basis& basis, const Vec<Real, N>& jump) {
  return {basis, basis.decompose(jump)};
}

/// The sum of amount[p] * basis.direction(p), taken from both ends inwards so that a mirrored
/// problem, whose waves come in the reverse order, is rounded alike.
template <class Basis, class Real, int M>
SHARPWAVE_INLINE auto combine(const Basis& basis, const Vec<Real, M>& amount) {
  auto sum = amount[0] * basis.direction(0);
  if constexpr (M > 1) sum = sum + amount[M - 1] * basis.direction(M - 1);
  SHARPWAVE_UNROLL
  for (int p = 1; p < M - 1; ++p) sum = sum + amount[p] * basis.direction(p);
  return sum;
}

/// The one wave of a scalar equation.
template <class Real>
struct ScalarBasis {
  static constexpr int size = 1;
  Real s;

  SHARPWAVE_INLINE Real speed(int /*p*/) const { return s; }
  SHARPWAVE_INLINE Vec<Real, 1> direction(int /*p*/) const { return {Real(1.0)}; }
  SHARPWAVE_INLINE Vec<Real, 1> decompose(const Vec<Real, 1>& jump) const { return jump; }
};

template <class Real, int N>
struct Fluctuations {
  Vec<Real, N> left_going;   // A⁻Δq
  Vec<Real, N> right_going;  // A⁺Δq
  // No signal is faster than flow + sound. The step size weighs the two parts differently.
  Real flow;
  Real sound;
};

/// Sends each wave to the side it travels to. An f-wave at rest gives half to each side.
template <WaveKind Kind, class Basis, class Real>
SHARPWAVE_INLINE auto upwind(const Waves<Basis, Real>& waves) {
  constexpr int m = Basis::size;
  Vec<Real, m> to_left;
  Vec<Real, m> to_right;
  SHARPWAVE_UNROLL
  for (int p = 0; p < m; ++p) {
    const Real s = waves.basis.speed(p);
    const Real strength = waves.strength[p];
    if constexpr (Kind == WaveKind::q_waves) {
      to_left[p] = min(s, 0.0) * strength;
      to_right[p] = max(s, 0.0) * strength;
    } else {
      to_left[p] = select(s < 0.0, strength, select(s > 0.0, 0.0, 0.5 * strength));
      to_right[p] = strength - to_left[p];
    }
  }
  const Real slowest = waves.basis.speed(0);
  const Real fastest = waves.basis.speed(m - 1);
  const auto left_going = combine(waves.basis, to_left);
  return Fluctuations<Real, decltype(left_going)::size>{left_going, combine(waves.basis, to_right),
                                                        0.5 * abs(slowest + fastest),
                                                        0.5 * (fastest - slowest)};
}

/// The entropy fix of Harten and Hyman (1983). Where a family's speed rises through zero, from
/// `before` on the left to `after` on the right, its wave is really a fan that straddles the face.
/// Splitting the wave in two, at those speeds, adds this much viscosity to it.
template <class Real, int N>
SHARPWAVE_INLINE void spread_sonic_fan(Fluctuations<Real, N>& fluctuations,
                                       const Vec<Real, N>& wave, const Real& speed,
                                       const Real& before, const Real& after) {
  const Real overlap = min(-before * (after - speed), after * (speed - before));
  const Real viscosity =
      select(before < 0.0 && after > 0.0, max(overlap, 0.0), 0.0) / max(after - before, tiny);
  fluctuations.left_going = fluctuations.left_going - viscosity * wave;
  fluctuations.right_going = fluctuations.right_going + viscosity * wave;
}

}  // namespace sharpwave
