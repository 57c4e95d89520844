// The ghost cells of a gas at a moving wall, at a side where only the pressure is given, and in a
// potential.
#pragma once

#include "kernels/grid/column.hpp"
#include "kernels/grid/field.hpp"
#include "kernels/riemann/line.hpp"

namespace sharpwave {

/// The velocity is positive into the domain.
struct NormalGas {
  double rho, u, p;
};

/// By what factor a shock or a rarefaction changes the density, if it does the pressure by `ratio`.
SHARPWAVE_INLINE double density_ratio(double ratio, double gamma) {
  const double mu = (gamma - 1) / (gamma + 1);
  return ratio > 1 ? (ratio + mu) / (mu * ratio + 1) : ::pow(ratio, 1 / gamma);
}

/// The gas behind the one wave that runs into the domain and brings the pressure to p, as in the
/// exact Riemann solver. The outflow chokes at the speed of sound, and a supersonic one is left be.
SHARPWAVE_INLINE NormalGas gas_at_outlet(const NormalGas& inside, double p, double gamma) {
  const double c = sqrt(gamma * inside.p / inside.rho);
  if (inside.u <= -c) return inside;
  const double mu = (gamma - 1) / (gamma + 1);
  const double ratio = max(p, 0.0) / inside.p;
  NormalGas gas{};
  if (ratio > 1) {
    gas = {inside.rho * density_ratio(ratio, gamma),
           inside.u + c * (ratio - 1) * sqrt((1 - mu) / (gamma * (ratio + mu))), p};
  } else {
    const double sonic = (1 - mu) - mu * inside.u / c;  // both are shares of c
    const double slowed = max(::pow(ratio, 0.5 * (gamma - 1) / gamma), max(sonic, 1e-3));
    const double thinned = ::pow(slowed, 2 / (gamma - 1));
    gas = {inside.rho * thinned, inside.u + 2 * c * (slowed - 1) / (gamma - 1),
           inside.p * thinned * slowed * slowed};
  }
  return gas;
}

/// The share of its density that an isothermal gas keeps between two distances, in cell widths
/// outwards from the last cell's centre. θ is p / ρ.
template <class Eq>
SHARPWAVE_INLINE double thinning(const Field& material, const GhostColumn& column, double theta,
                                 double from, double to) {
  if (num_materials<Eq> == 0 || !column.side.continues_material) return 1;
  const double rise = material(0, column.ghost(0)) - material(0, column.inside(0));
  return ::exp(max(-2.0, min(-rise / theta, 2.0)) * (to - from));
}

template <class Eq>
SHARPWAVE_INLINE void fill_outlet(const Eq& equation, const Field& q, const Field& material,
                                  const GhostColumn& column) {
  constexpr int size = num_variables<Eq>;
  const double gamma = equation.gamma;
  const int axis = column.side.axis;
  CellState<Eq, double> inside{};
  CellState<Eq, double> first{};
  SHARPWAVE_UNROLL
  for (int v = 0; v < size; ++v) {
    inside.q[v] = column.at_side(q, v);
    first.q[v] = column.of(column.kept.first_state, v);
  }
  const auto own = equation.gas(inside);
  inside.q = thinning<Eq>(material, column, own.c2 / gamma, 0, 0.5) * inside.q;
  double normal = 0;
  SHARPWAVE_UNROLL
  for (int d = 0; d < Eq::dimension; ++d) normal += d == axis ? column.inward() * own.u[d] : 0.0;

  const double given = column.value(0, 0);
  const double p = given / (1 + column.excess_head() * inside.q[0] / given);
  NormalGas gas = gas_at_outlet({inside.q[0], normal, equation.gas(inside).p}, p, gamma);
  auto u = own.u;
  if (gas.u > 0) {  // what flows in is the gas that lay there at first
    const auto outside = equation.gas(first);
    gas.rho =
        first.q[0] * density_ratio(given / outside.p, gamma) * ::pow(gas.p / given, 1 / gamma);
    // A faster inflow would need more than the pressure to be given.
    gas.u = min(gas.u, sqrt(gamma * gas.p / gas.rho));
    u = outside.u;
  }

  CellState<Eq, double> at_side{{gas.rho}, {}};
  SHARPWAVE_UNROLL
  for (int d = 0; d < Eq::dimension; ++d) {
    u[d] = d == axis ? column.inward() * gas.u : u[d];
    at_side.q[1 + d] = gas.rho * u[d];
  }
  at_side.q[size - 1] = gas.p / (gamma - 1) + 0.5 * gas.rho * dot(u, u);
  for (int depth = 0; depth < column.length(); ++depth) {
    const double thinned =
        thinning<Eq>(material, column, gas.p / gas.rho, 0.5, 1 + column.layer(depth));
    auto ghost = at_side;
    SHARPWAVE_UNROLL
    for (int v = 0; v < size; ++v) ghost.q[v] += column.offset(v, depth);
    if (!equation.admissible(ghost)) ghost = at_side;
    SHARPWAVE_UNROLL
    for (int v = 0; v < size; ++v) q(v, column.ghost(depth)).set(thinned * ghost.q[v]);
  }
}

struct GasSides : PlainSides {
  /// The potential keeps its slope, unless the side is a wall.
  static SHARPWAVE_INLINE void continue_material(const auto& /*equation*/, const Field& /*q*/,
                                                 const Field& material, const GhostColumn& column) {
    if (reflects(column.kind)) return;
    const double last = material(0, column.inside(0));
    const double rise = last - material(0, column.inside(1));
    for (int depth = 0; depth < column.length(); ++depth)
      material(0, column.ghost(depth)).set(last + (1 + column.layer(depth)) * rise);
  }

  template <class Eq>
  static SHARPWAVE_INLINE void follow_material(const Eq& equation, const Field& q,
                                               const Field& material, const GhostColumn& column,
                                               int depth) {
    if (reflects(column.kind)) return;
    const Index3 ghost = column.ghost(depth);
    const auto cell = read_state<Eq>(q, material, ghost);
    const double theta = equation.gas(cell).c2 / equation.gamma;
    const double thinned = thinning<Eq>(material, column, theta, 0, 1 + column.layer(depth));
    SHARPWAVE_UNROLL
    for (int v = 0; v < num_variables<Eq>; ++v) q(v, ghost).set(thinned * cell.q[v]);
  }

  /// Copies alone would feed the internal waves of a stratified gas. So the side relaxes towards
  /// the gas that lay beyond it at first, in about the time that sound takes over a scale height.
  template <class Eq>
  static SHARPWAVE_INLINE double anchoring(const Eq& equation, const Field& q,
                                           const Field& material, const GhostColumn& column) {
    const auto foot = read_state<Eq>(q, material, column.inside(0));
    const double thinned =
        thinning<Eq>(material, column, equation.gas(foot).c2 / equation.gamma, 0, 1);
    const double change = thinned - 1 + column.offset(Eq::energy, 0) / foot.q[Eq::energy];
    return max(min(2 * abs(change), 1.0), column.side.ending);
  }

  static SHARPWAVE_INLINE void fill_open(const auto& equation, const Field& q,
                                         const Field& material, const GhostColumn& column) {
    fill_outlet(equation, q, material, column);
  }

  /// A moving wall changes the velocity of the gas beyond it, and not its pressure.
  template <class Eq>
  static SHARPWAVE_INLINE void after_push(const Eq& /*equation*/, const auto& before, auto& after) {
    after.q[Eq::energy] += 0.5 * (Eq::warmth(before.q) - Eq::warmth(after.q)) / after.q[Eq::rho];
  }
};

}  // namespace sharpwave
