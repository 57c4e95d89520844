// The steady state that a source holds beside a side of the domain, and beyond it.
//
// A mirror image or a copy has a kink where a flux balances a source, and the kink drives a flow.
// So the ghost cells follow f(q)_x = S instead, from the state on the side. Distances are in cell
// widths, outwards from the side.
#pragma once

#include "kernels/grid/boundary.hpp"
#include "kernels/riemann/equation.hpp"

namespace sharpwave {

/// A polynomial of degree 4 that vanishes on the side.
template <int N>
struct Departure {
  using V = Vec<double, N>;
  Vec<V, 4> coefficients{};

  /// Through its values at -2, -1, 1 and 2.
  static SHARPWAVE_INLINE Departure through(const Vec<V, 4>& at) {
    const V odd[] = {at[2] - at[1], at[3] - at[0]};
    const V even[] = {at[2] + at[1], at[3] + at[0]};
    return {{1.0 / 12 * (8.0 * odd[0] - odd[1]), 1.0 / 24 * (16.0 * even[0] - even[1]),
             1.0 / 12 * (odd[1] - 2.0 * odd[0]), 1.0 / 24 * (even[1] - 4.0 * even[0])}};
  }

  /// Over the cell from a to a + 1.
  SHARPWAVE_INLINE V mean(int a) const {
    const double c = a + 0.5;
    return (c * coefficients[0] + c * (c * c + 0.25) * coefficients[2]) +
           ((c * c + 1.0 / 12) * coefficients[1] +
            (c * c * (c * c + 0.5) + 1.0 / 80) * coefficients[3]);
  }
};

/// The integrals of a source from the side to -2, -1, 1 and 2, from its means over the last cells.
/// They follow the cubic through those means if it is smooth, and else the last mean alone.
SHARPWAVE_INLINE Vec<double, 4> source_integrals(const Vec<double, continued_cells>& s) {
  const double first = s[0] - s[1];
  const double second = first - (s[1] - s[2]);
  const double third = second - ((s[1] - s[2]) - (s[2] - s[3]));
  const double size = max(max(abs(s[0]), abs(s[1])), max(abs(s[2]), abs(s[3])));
  const double trust = size > 0 ? max(0.0, min(2 - abs(third) / (0.04 * size), 1.0)) : 0.0;
  return {trust * first - 2 * s[0], -s[0], s[0] + trust * (first + second + third),
          2 * s[0] + trust * (3 * first + 4 * second + 5 * third)};
}

/// The function from a jump in the flux to the jump in q that gives it: A⁻¹, but for the waves that
/// are slower than the share `slow` of the fastest. Those hold nothing in place.
template <class Eq, class Side>
SHARPWAVE_INLINE auto inverse_of_matrix(const Eq& equation, const Side& side, double slow) {
  if constexpr (InvertsMatrix<Eq>) {
    return equation.inverse_matrix(side, slow);
  } else if constexpr (HasEigenbasis<Eq>) {
    auto basis = equation.eigenvectors(side, side);
    return [basis, inverse = slowness<double>(basis, slow)](const auto& flux_jump) {
      auto strength = basis.decompose(flux_jump);
      for (int p = 0; p < decltype(basis)::size; ++p) strength[p] *= inverse[p];
      return combine(basis, strength);
    };
  } else {  // the solver splits a small jump of that direction
    auto still = solve_riemann(equation, evaluated(equation, side), evaluated(equation, side));
    return [&equation, side, slow, speed = still.flow + still.sound](const auto& flux_jump) {
      auto waves = q_waves(equation, side, Side{side.q + 1 / speed * flux_jump, side.material});
      auto inverse = slowness<double>(waves.basis, slow);
      for (int p = 0; p < decltype(waves)::size; ++p) waves.strength[p] *= speed * inverse[p];
      return combine(waves.basis, waves.strength);
    };
  }
}

/// How the steady state departs from its value on the side. Its flux does so by `integrals`, at -2,
/// -1, 1 and 2. It has the mean of `foot` in the last cell, but the variables whose bits are set in
/// `pinned` vanish on the side. It is zero if no such state is admissible.
template <class Eq, class Side, class Inverse, int N>
SHARPWAVE_INLINE Departure<N> steady_departure(const Eq& equation, const Side& foot,
                                               unsigned pinned, const Inverse& inverse,
                                               const Vec<Vec<double, N>, 4>& integrals) {
  const auto shifted = [&](const Side& side, const Vec<double, N>& by) {
    return Side{side.q + by, side.material};
  };
  Vec<Vec<double, N>, 4> at;
  for (int n = 0; n < 4; ++n) at[n] = inverse(integrals[n]);

  // Each round gains an order, and a linear flux needs none.
  Side on_side = foot;
  SHARPWAVE_DO_NOT_UNROLL
  for (int round = 0; round < 3; ++round) {
    on_side.q = foot.q - Departure<N>::through(at).mean(-1);
    for (int v = 0; v < N; ++v) on_side.q[v] = (pinned >> v & 1U) != 0 ? 0.0 : on_side.q[v];
    bool is_met = true;
    SHARPWAVE_DO_NOT_UNROLL
    for (int n = 0; n < 4; ++n) {
      auto miss = integrals[n];
      if constexpr (HasFlux<Eq>) {
        miss = miss - (equation.flux(evaluated(equation, shifted(on_side, at[n]))) -
                       equation.flux(evaluated(equation, on_side)));
      } else {
        miss = miss - total_between(equation, on_side, shifted(on_side, at[n]));
      }
      const auto more = inverse(miss);
      for (int v = 0; v < N; ++v) is_met = is_met && abs(more[v]) <= 1e-9 * abs(at[n][v]);
      at[n] = at[n] + more;
    }
    if (is_met) break;
  }

  for (int n = 0; n < 4; ++n) {
    for (const double sign : {-1.0, 1.0}) {
      const Side there = shifted(on_side, sign * at[n]);
      bool is_sound = is_finite(dot(there.q, there.q));
      if constexpr (Eq::idle_variables == 0) is_sound = is_sound && is_valid(equation, there);
      if (!is_sound) return {};
    }
  }
  return Departure<N>::through(at);
}

/// A force also holds layers that no wave levels out, as of entropy in an atmosphere. This adds what
/// the first variable shows of them in the last cells, if it is smooth and no steeper than the rest.
template <class Eq, class Side, class Inverse, int N>
SHARPWAVE_INLINE void add_layering(const Eq& equation, const Side& foot, const Inverse& inverse,
                                   Vec<double, continued_cells> firsts, bool is_curved,
                                   Departure<N>& departure) {
  const double held = abs(departure.coefficients[0][0]);
  if (held == 0) return;
  for (int n = 0; n < continued_cells; ++n) firsts[n] -= departure.mean(-1 - n)[0];
  const double rises[] = {firsts[0] - firsts[1], firsts[1] - firsts[2], firsts[2] - firsts[3]};
  const double bends[] = {rises[0] - rises[1], rises[1] - rises[2]};
  const double third = bends[0] - bends[1];
  const double rough = max(abs(rises[0]) / (2 * held), abs(third) / (0.02 * held));
  const double trust = max(0.0, min(2 - rough, 1.0));

  // The part of a change in that variable alone which stays where it is.
  auto still = zeros<double, N>();
  still[0] = 1e-3 * held;
  still = trust / still[0] * (still - inverse(total_between(equation, foot, Side{foot.q + still, foot.material})));
  // Where layers may flow in, a curve through them would feed back on itself.
  const Vec<double, 3> terms = is_curved ? Vec<double, 3>{rises[0] + bends[0] + 11.0 / 12 * third, 0.5 * bends[0] + 0.75 * third, third / 6}
                                         : Vec<double, 3>{rises[0], 0, 0};
  for (int n = 0; n < 3; ++n) departure.coefficients[n] = departure.coefficients[n] + terms[n] * still;
}

}  // namespace sharpwave
