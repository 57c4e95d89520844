// From waves to the fluctuations that they carry into the cells (section 2.1 of the paper).
#pragma once

#include "kernels/riemann/waves.hpp"

namespace sharpwave {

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

/// Or the flux through the face, f(q_left) + A⁻Δq, where that is the cheapest to find.
template <class Real, int N>
struct FaceFlux {
  Vec<Real, N> flux;
  Real flow;
  Real sound;
};

/// Another way, for q_t + A(x) q_x = 0: the states on the two sides of the face once the waves have
/// left it. Each cell applies its own A, once, to their difference across it.
template <class Real, int N>
struct MiddleStates {
  Vec<Real, N> left;
  Vec<Real, N> right;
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
  auto difference = combine(waves.basis, amount);
  using Result = Dissipation<Real, decltype(difference)::size>;
  if constexpr (rides_a_flow<Basis>) {
    return Result{difference, abs(waves.basis.velocity[0]), waves.basis.c};
  } else {
    const Real slowest = waves.basis.speed(0);
    const Real fastest = waves.basis.speed(m - 1);
    return Result{difference, 0.5 * abs(slowest + fastest), 0.5 * (fastest - slowest)};
  }
}

/// The mean of the two sides' fluxes, less half their dissipation.
template <class Real, int N>
SHARPWAVE_INLINE FaceFlux<Real, N> centred(const Vec<Real, N>& left, const Vec<Real, N>& right,
                                           const Dissipation<Real, N>& d) {
  return {0.5 * ((left + right) - d.difference), d.flow, d.sound};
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
         max(after - before, tiny_of<Real>);
}

/// Applies the entropy fix to the first and the last wave of a flow with velocity u and sound
/// speed √c2 on each side. A fan needs supersonic flow, which is rare and seen without a root.
template <class Basis, class Real, int N>
SHARPWAVE_INLINE void spread_sonic_fans(Dissipation<Real, N>& dissipation, const Basis& basis,
                                        const Vec<Real, N>& jump, const Vec<Real, 2>& u,
                                        const Vec<Real, 2>& c2) {
  if (!SHARPWAVE_RARELY(
          any(max(mul_add(u[0], u[0], negated(c2[0])), mul_add(u[1], u[1], negated(c2[1]))) > 0.0)))
    return;
  constexpr int last = Basis::size - 1;
  Vec<Real, 2> c{sqrt(c2[0]), sqrt(c2[1])};
  auto strength = basis.decompose(jump);
  const Real slow = strength[0] * sonic_viscosity(u[0] - c[0], basis.speed(0), u[1] - c[1]);
  const Real fast = strength[last] * sonic_viscosity(u[0] + c[0], basis.speed(last), u[1] + c[1]);
  dissipation.difference =
      dissipation.difference + (slow * basis.direction(0) + fast * basis.direction(last));
}

}  // namespace sharpwave
