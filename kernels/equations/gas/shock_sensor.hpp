// The faces at a strong shock that need more damping than upwinding gives them.
//
// A solver that holds contacts and shear layers exactly does not damp them on the faces that run
// from the gas ahead of the shock to the gas behind, and the shock feeds them until it breaks up:
// the carbuncle. HLLE there cures it (Quirk 1994).
#pragma once

#include "kernels/riemann/rules.hpp"

namespace sharpwave {

/// Whether a strong shock lies within two cells to the side of cell -1 or cell 0 of a line. One
/// cell is too few for a slow shock.
template <class Eq, class Line>
SHARPWAVE_INLINE auto meets_a_shock_sideways(const Eq& equation, const Line& line) {
  using Real = typename Line::Real;
  // The density needs no division, and rules out smooth flow.
  const auto is_steep_along = [&](int across) {
    const auto density = [&](int row) {
      return line.beside(across, row).variable(0, -1) + line.beside(across, row).variable(0, 0);
    };
    return max(density(-2), density(2)) > 1.3 * min(density(-2), density(2));
  };
  Mask<Real> found(false);
  Vec<Mask<Real>, 2> steep{is_steep_along(1), Eq::dimension == 3 ? is_steep_along(2) : found};
  if (!SHARPWAVE_RARELY(any(steep[0] || steep[1]))) return found;
  SHARPWAVE_UNROLL
  for (int across = 1; across < Eq::dimension; ++across) {
    auto is_steep = steep[across - 1];
    if (!any(is_steep)) continue;
    SHARPWAVE_DO_NOT_UNROLL
    for (int k = -1; k <= 0; ++k) {
      const auto gas = [&](int row) {
        return equation.gas(line.afresh().beside(across, row).state(k));
      };
      const auto is_shock = [&](const auto& before, const auto& after) {
        // Such a shock slows the gas by a third of its speed of sound. Gravity does not.
        const Real slowing = before.u[across] - after.u[across];
        return slowing * abs(slowing) > 1e-3 * min(before.c2, after.c2) &&
               max(before.p, after.p) > 1.5 * min(before.p, after.p);
      };
      auto own = gas(0);
      found = found || (is_steep && (is_shock(gas(-2), own) || is_shock(own, gas(2))));
    }
  }
  return found;
}

/// The viscosity, as a speed, for a face within a shock that stands or creeps.
///
/// Upwinding damps a wave in proportion to its speed, and so such a shock hardly at all. It stays
/// two cells thin, and the state between them changes with its place in the cell. That sheds a
/// ripple at each cell that it passes, and at some places a standing shock never settles (Barth
/// 1989; Roberts 1990). Rows that are out of step then drive each other sideways.
template <class Eq, class Line>
SHARPWAVE_SELDOM auto slow_shock_viscosity(Eq equation, Line line) {
  using Real = typename Line::Real;
  auto before = equation.gas(line.state(-2));
  auto after = equation.gas(line.state(1));
  const Real c_before = sqrt(before.c2);
  const Real c_after = sqrt(after.c2);
  // How fast the waves of one family run into the face from both sides.
  const Real inflow = max(min(before.u[0] - c_before, c_after - after.u[0]),
                          min(before.u[0] + c_before, -c_after - after.u[0]));
  auto jump = line.q(1) - line.q(-2);
  const Real speed = abs(jump[1]) / max(abs(jump[0]), tiny_of<Real>);
  return select(before.u[0] > after.u[0], 0.6 * max(inflow - 1.5 * speed, 0.0), Real(0.0));
}

template <int Dim>
struct GasFaces : PlainFaces {
  static constexpr bool damps_faces = Dim > 1;

  /// Where HLLC must give way to HLLE. Roe's solver is left as Clawpack has it.
  template <class Line>
  static SHARPWAVE_INLINE auto needs_damping(const auto& equation, const Line& line) {
    return equation.uses_hllc() ? meets_a_shock_sideways(equation, line)
                                : Mask<typename Line::Real>(false);
  }

  template <class Line, class Face>
  static SHARPWAVE_INLINE void add_viscosity(const auto& equation, const Line& line, Face& face) {
    const auto before = line.variable(0, -2);
    const auto after = line.variable(0, 1);
    auto is_steep = abs(after - before) > 0.1 * (after + before);
    if (!equation.uses_hllc() || !SHARPWAVE_RARELY(any(is_steep))) return;
    auto flux = select(is_steep, slow_shock_viscosity(equation, line.afresh()), 0.0) *
                (line.afresh().q(0) - line.afresh().q(-1));
    face.left.flux = face.left.flux - flux;
    face.right.flux = face.right.flux - flux;
  }

  /// Whether no shock or contact crosses the stencil. The shock then lies along the line, and with
  /// slopes WENO would leave short ripples on a slow one undamped.
  static SHARPWAVE_INLINE auto needs_flattening(const auto& line) {
    auto least = line.variable(0, -3);
    auto most = least;
    SHARPWAVE_UNROLL
    for (int k = -2; k <= 2; ++k) {
      least = min(least, line.variable(0, k));
      most = max(most, line.variable(0, k));
    }
    return most < 1.1 * least;
  }
};

}  // namespace sharpwave
