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

/// The last cells of a column, next to the side.
template <class Side>
struct ColumnEnd {
  Side foot;                            ///< the last cell
  Vec<double, continued_cells> firsts;  ///< the first variable, from the side inwards
  unsigned pinned;                      ///< a bit for each variable that vanishes on the side
  bool is_closed;
};

/// A source also holds layers that no wave levels out, as of entropy in an atmosphere. This is what
/// the first variable shows of them beyond `balance`, at -2, -1, 1 and 2, if that is smooth.
template <class Side, int N>
SHARPWAVE_INLINE Vec<double, 4> layering(const ColumnEnd<Side>& end, const Departure<N>& balance) {
  if (dot(balance.coefficients[0], balance.coefficients[0]) == 0) return {};
  auto rest = end.firsts;
  for (int n = 0; n < continued_cells; ++n) rest[n] -= balance.mean(-1 - n)[0];
  const double rises[] = {rest[0] - rest[1], rest[1] - rest[2], rest[2] - rest[3]};
  const double bend = rises[0] - rises[1];
  const double third = bend - (rises[1] - rises[2]);
  // Where layers may flow in, they would feed back on themselves. So there they go on straight, and
  // not much steeper than the balance.
  const double held = abs(balance.coefficients[0][0]);
  const double size = end.is_closed ? held + max(abs(rises[0]), abs(rises[2])) : held;
  const double trust = min(2 - max(abs(rises[0]) / 2, abs(third) / 0.02) / size, 1.0);
  if (!(size > 0 && trust > 0)) return {};

  const auto at = [&](double x) {
    if (!end.is_closed) return trust * rises[0] * x;
    const double slope = rises[0] + bend + 11.0 / 12 * third;
    return trust * x * (slope + x * (0.5 * bend + 0.75 * third + x * third / 6));
  };
  return {at(-2), at(-1), at(1), at(2)};
}

/// Of a unit change in the first variable alone, the part that stays where it is.
template <class Eq, class Side, class Inverse>
SHARPWAVE_INLINE auto standing_part(const Eq& equation, const ColumnEnd<Side>& end,
                                    const Inverse& inverse) {
  decltype(end.foot.q) change{};
  change[0] =
      1e-3 * max(abs(end.firsts[0] - end.firsts[continued_cells - 1]), 1e-3 * abs(end.firsts[0]));
  if (change[0] == 0) return change;
  const Side changed{end.foot.q + change, end.foot.material};
  return 1 / change[0] * (change - inverse(total_between(equation, end.foot, changed)));
}

/// How the steady state departs from its value on the side. Its flux does so by `integrals`, at -2,
/// -1, 1 and 2, and it has the mean of the last cell. It is zero if no such state is admissible.
template <class Eq, class Side, class Inverse, int N>
SHARPWAVE_INLINE Departure<N> steady_departure(const Eq& equation, const ColumnEnd<Side>& end,
                                               const Inverse& inverse,
                                               const Vec<Vec<double, N>, 4>& integrals) {
  const auto shifted = [&](const Side& side, const Vec<double, N>& by) {
    return Side{side.q + by, side.material};
  };
  const auto standing = standing_part(equation, end, inverse);
  const auto with_layers = [&](Vec<Vec<double, N>, 4> values) {
    const auto layers = layering(end, Departure<N>::through(values));
    for (int n = 0; n < 4; ++n) values[n] = values[n] + layers[n] * standing;
    return values;
  };
  Vec<Vec<double, N>, 4> balance;
  for (int n = 0; n < 4; ++n) balance[n] = inverse(integrals[n]);
  auto at = with_layers(balance);

  // Each round gains an order, and a linear flux needs none.
  Side on_side = end.foot;
  SHARPWAVE_DO_NOT_UNROLL
  for (int round = 0; round < 3; ++round) {
    on_side.q = end.foot.q - Departure<N>::through(at).mean(-1);
    for (int v = 0; v < N; ++v) on_side.q[v] = (end.pinned >> v & 1U) != 0 ? 0.0 : on_side.q[v];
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
      balance[n] = balance[n] + more;
    }
    at = with_layers(balance);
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

}  // namespace sharpwave
