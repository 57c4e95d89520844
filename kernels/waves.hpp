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
  for (int p = 1; p < M - 1; ++p) sum = mul_add(amount[p], basis.direction(p), sum);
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

/// The other way to state the fluctuations of a conservative solver. Their sum is the jump in the
/// flux less the interface source, so their difference settles both, for half the arithmetic.
template <class Real, int N>
struct Dissipation {
  Vec<Real, N> difference;  // A⁺Δq - A⁻Δq
  Real flow;
  Real sound;
};

/// Σ |s| W, or Σ sign(s) Z: each wave goes to the side it travels to, and an f-wave at rest gives
/// half to each side.
template <WaveKind Kind, class Basis, class Real>
SHARPWAVE_INLINE auto upwind_dissipation(const Waves<Basis, Real>& waves) {
  constexpr int m = Basis::size;
  Vec<Real, m> amount;
  SHARPWAVE_UNROLL
  for (int p = 0; p < m; ++p) {
    const Real s = waves.basis.speed(p);
    const Real strength = waves.strength[p];
    if constexpr (Kind == WaveKind::q_waves) {
      amount[p] = abs(s) * strength;
    } else {
      amount[p] = select(s > 0.0, strength, select(s < 0.0, -strength, 0.0));
    }
  }
  const Real slowest = waves.basis.speed(0);
  const Real fastest = waves.basis.speed(m - 1);
  auto difference = combine(waves.basis, amount);
  return Dissipation<Real, decltype(difference)::size>{difference, 0.5 * abs(slowest + fastest),
                                                       0.5 * (fastest - slowest)};
}

/// The fluctuations that have this sum and this difference.
template <class Real, int N>
SHARPWAVE_INLINE Fluctuations<Real, N> fluctuations_from(const Vec<Real, N>& sum,
                                                         const Dissipation<Real, N>& d) {
  return {0.5 * (sum - d.difference), 0.5 * (sum + d.difference), d.flow, d.sound};
}

/// Σ s W, or Σ Z.
template <WaveKind Kind, class Basis, class Real>
SHARPWAVE_INLINE auto total_fluctuation(const Waves<Basis, Real>& waves) {
  auto amount = waves.strength;
  if constexpr (Kind == WaveKind::q_waves) {
    SHARPWAVE_UNROLL
    for (int p = 0; p < Basis::size; ++p) amount[p] *= waves.basis.speed(p);
  }
  return combine(waves.basis, amount);
}

template <WaveKind Kind, class Basis, class Real>
SHARPWAVE_INLINE auto upwind(const Waves<Basis, Real>& waves) {
  return fluctuations_from(total_fluctuation<Kind>(waves), upwind_dissipation<Kind>(waves));
}

/// The entropy fix of Harten and Hyman (1983). Where a family's speed rises through zero, from
/// `before` on the left to `after` on the right, its wave is really a fan that straddles the face.
/// Splitting the wave in two, at those speeds, adds this much to its |s|.
template <class Real>
SHARPWAVE_INLINE Real sonic_viscosity(const Real& before, const Real& speed, const Real& after) {
  const Real overlap = min(-before * (after - speed), after * (speed - before));
  return select(before < 0.0 && after > 0.0, 2.0 * max(overlap, 0.0), 0.0) /
         max(after - before, tiny);
}

/// Applies the entropy fix to the first and the last wave of a flow with velocity u and sound
/// speed √c2 on each side. A fan needs supersonic flow, which is rare and seen without a root.
template <class Basis, class Real, int N>
SHARPWAVE_INLINE void spread_sonic_fans(Dissipation<Real, N>& dissipation, const Basis& basis,
                                        const Vec<Real, N>& jump, const Vec<Real, 2>& u,
                                        const Vec<Real, 2>& c2) {
  if (!any(square(u[0]) > c2[0] || square(u[1]) > c2[1])) return;
  constexpr int last = Basis::size - 1;
  Vec<Real, 2> c{sqrt(c2[0]), sqrt(c2[1])};
  auto strength = basis.decompose(jump);
  const Real slow = strength[0] * sonic_viscosity(u[0] - c[0], basis.speed(0), u[1] - c[1]);
  const Real fast = strength[last] * sonic_viscosity(u[0] + c[0], basis.speed(last), u[1] + c[1]);
  dissipation.difference =
      dissipation.difference + (slow * basis.direction(0) + fast * basis.direction(last));
}

}  // namespace sharpwave
