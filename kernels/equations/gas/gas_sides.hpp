// The ghost cells of a gas at a moving wall, and at a side where only the pressure is given.
#pragma once

#include "kernels/grid/column.hpp"
#include "kernels/grid/field.hpp"
#include "kernels/riemann/rules.hpp"

namespace sharpwave {

/// The velocity is positive into the domain.
struct NormalGas {
  double rho, u, p;
};

/// The gas behind the one wave that runs into the domain and brings the pressure to p, as in the
/// exact Riemann solver. The outflow chokes at the speed of sound, and a supersonic one is left be.
SHARPWAVE_INLINE NormalGas gas_at_outlet(const NormalGas& inside, double p, double gamma) {
  const double c = sqrt(gamma * inside.p / inside.rho);
  if (inside.u <= -c) return inside;
  const double mu = (gamma - 1) / (gamma + 1);
  const double ratio = max(p, 0.0) / inside.p;
  NormalGas gas{};
  if (ratio > 1) {
    gas = {inside.rho * (ratio + mu) / (mu * ratio + 1),
           inside.u + c * (ratio - 1) * sqrt((1 - mu) / (gamma * (ratio + mu))), p};
  } else {
    const double sonic = (1 - mu) - mu * inside.u / c;  // both are shares of c
    const double slowed = max(::pow(ratio, 0.5 * (gamma - 1) / gamma), max(sonic, 1e-3));
    const double thinned = ::pow(slowed, 2 / (gamma - 1));
    gas = {inside.rho * thinned, inside.u + 2 * c * (slowed - 1) / (gamma - 1),
           inside.p * thinned * slowed * slowed};
  }
  // A faster inflow would need more than the pressure to be given.
  gas.u = min(gas.u, sqrt(gamma * gas.p / gas.rho));
  return gas;
}

template <int Dim>
SHARPWAVE_INLINE void fill_outlet(const Field& q, const GhostColumn& column, double gamma) {
  auto foot = read_cell<Dim + 2>(q, column.inside(0));
  Vec<double, Dim> u;
  double normal = 0;
  SHARPWAVE_UNROLL
  for (int d = 0; d < Dim; ++d) {
    u[d] = foot[1 + d] / foot[0];
    normal += d == column.side.axis ? column.inward() * u[d] : 0.0;
  }
  const double p = (gamma - 1) * (foot[Dim + 1] - 0.5 * foot[0] * dot(u, u));
  const NormalGas gas = gas_at_outlet({foot[0], normal, p}, column.value(0, 0), gamma);
  SHARPWAVE_UNROLL
  for (int d = 0; d < Dim; ++d) u[d] = d == column.side.axis ? column.inward() * gas.u : u[d];

  for (int depth = 0; depth < column.length(); ++depth) {
    const Index3 ghost = column.ghost(depth);
    q(0, ghost).set(gas.rho);
    SHARPWAVE_UNROLL
    for (int d = 0; d < Dim; ++d) q(1 + d, ghost).set(gas.rho * u[d]);
    q(Dim + 1, ghost).set(gas.p / (gamma - 1) + 0.5 * gas.rho * dot(u, u));
  }
}

struct GasSides : PlainSides {
  template <class Eq>
  static SHARPWAVE_INLINE void fill_open(const Eq& equation, const Field& q,
                                         const Field& /*material*/, const GhostColumn& column) {
    fill_outlet<Eq::dimension>(q, column, equation.gamma);
  }

  /// A moving wall changes the velocity of the gas beyond it, and not its pressure.
  template <class Eq>
  static SHARPWAVE_INLINE void after_push(const Eq& /*equation*/, const auto& before, auto& after) {
    after.q[Eq::energy] += 0.5 * (Eq::warmth(before.q) - Eq::warmth(after.q)) / after.q[Eq::rho];
  }
};

}  // namespace sharpwave
