// What the kernels compute from an equation, by whichever of its optional members it has.
#pragma once

#include "kernels/riemann/concepts.hpp"

namespace sharpwave {

/// The equation at a face normal to an axis. Most are the same in all directions, once rotated.
template <int Axis, class Eq>
SHARPWAVE_INLINE decltype(auto) facing(const Eq& equation) {
  if constexpr (Eq::has_directions) {
    return equation.template along<Axis>();
  } else {
    return equation;
  }
}

/// Calls act(facing) for an axis that is known only at run time.
template <int Axis = 0, class Eq, class Act>
SHARPWAVE_INLINE auto with_facing(int axis, const Eq& equation, const Act& act) {
  if constexpr (Eq::has_directions && Axis + 1 < Eq::dimension) {
    if (axis > Axis) return with_facing<Axis + 1>(axis, equation, act);
  }
  return act(facing<Axis>(equation));
}

/// A side, with whatever the equation finds too costly to compute from it more than once.
template <class Eq, class Side>
SHARPWAVE_INLINE auto evaluated([[maybe_unused]] const Eq& equation, const Side& side) {
  if constexpr (EvaluatesSides<Eq>) {
    return equation.evaluate(side);
  } else {
    return side;
  }
}

/// What the fluctuations of a conservative solver sum to.
template <class Eq, class Side>
SHARPWAVE_INLINE auto flux_jump(const Eq& equation, const Side& left, const Side& right) {
  if constexpr (HasGaugedFlux<Eq>) {
    return equation.gauged_flux_jump(left, right);
  } else if constexpr (HasInterfaceSource<Eq>) {
    return equation.flux(right) - equation.flux(left) - equation.interface_source(left, right);
  } else {
    return equation.flux(right) - equation.flux(left);
  }
}

template <class Eq, class Side>
SHARPWAVE_INLINE auto solve_riemann(const Eq& equation, const Side& left, const Side& right) {
  if constexpr (HasFluctuations<Eq>) {
    return equation.fluctuations(left, right);
  } else if constexpr (HasDissipation<Eq>) {
    return fluctuations_from(flux_jump(equation, left, right), equation.dissipation(left, right));
  } else {
    return upwind<Eq::wave_kind>(equation.waves(left, right));
  }
}

/// ∫ A dq between two states, or the jump in the flux, less any interface source.
template <class Eq, class Side>
SHARPWAVE_INLINE auto total_between(const Eq& equation, const Side& left, const Side& right) {
  auto solution = solve_riemann(equation, evaluated(equation, left), evaluated(equation, right));
  return solution.left_going + solution.right_going;
}

/// Whether a cell is finite and, as far as the equation can tell, physical.
template <class Eq, class Real, int N, int M>
SHARPWAVE_INLINE Mask<Real> is_valid([[maybe_unused]] const Eq& equation,
                                     const State<Real, N, M>& cell) {
  Real nothing(0.0);  // but NaN, once it meets a number that is not finite
  SHARPWAVE_UNROLL
  for (int v = 0; v < N; ++v) nothing = mul_add(0.0, cell.q[v], nothing);
  Mask<Real> valid = nothing <= 0.0;
  if constexpr (HasAdmissible<Eq>) valid = all_of(valid, equation.admissible(cell));
  return valid;
}

/// 1 / speed for each wave, brought smoothly to zero for waves below a share of the fastest.
template <class Real, class Basis>
SHARPWAVE_INLINE Vec<Real, Basis::size> slowness(const Basis& basis, double share = 0.1) {
  constexpr int m = Basis::size;
  const Real fastest =
      max(max(abs(basis.speed(0)), abs(basis.speed(m - 1))), by_precision<Real>(1e-30, 1e-7));
  Vec<Real, m> floored;
  SHARPWAVE_UNROLL
  for (int p = 0; p < m; ++p) floored[p] = max(square(basis.speed(p)), square(share * fastest));
  Vec<Real, m> result = reciprocals(floored);
  SHARPWAVE_UNROLL
  for (int p = 0; p < m; ++p) result[p] = result[p] * basis.speed(p);
  return result;
}

/// The strengths of the part of a jump that the interface source holds in place. With Roe's average
/// Z = s (l·Δq) - l·S, so only this part of W = Z / s needs the division.
template <class Eq, class Basis, class Side>
SHARPWAVE_INLINE auto held_by_source(const Eq& equation, const Basis& basis, const Side& left,
                                     const Side& right) {
  auto held = basis.decompose(equation.interface_source(left, right));
  auto inverse_speed = slowness<decltype(basis.speed(0))>(basis);
  SHARPWAVE_UNROLL
  for (int p = 0; p < Basis::size; ++p) held[p] = held[p] * inverse_speed[p];
  return held;
}

/// The waves between two states, as jumps in q that leave out what the interface source balances.
/// For f-waves this is the paper's W = Z / s, kept finite where s vanishes.
template <class Eq, class Side>
SHARPWAVE_INLINE auto q_waves(const Eq& equation, const Side& left, const Side& right) {
  if constexpr (HasInterfaceSource<Eq> && HasEigenbasis<Eq>) {
    auto waves = split(equation.eigenvectors(left, right), right.q - left.q);
    waves.strength = waves.strength - held_by_source(equation, waves.basis, left, right);
    return waves;
  } else {
    auto waves = normalised(equation.waves(evaluated(equation, left), evaluated(equation, right)));
    if constexpr (Eq::wave_kind == WaveKind::f_waves) {
      // A slow wave is no trouble in itself: sound is slow in a dense layer.
      SHARPWAVE_UNROLL
      for (int p = 0; p < decltype(waves)::size; ++p) {
        const auto s = waves.basis.speed(p);
        waves.strength[p] = waves.strength[p] * s / max(square(s), tiny_of<decltype(s * s)>);
      }
    }
    return waves;
  }
}

}  // namespace sharpwave
