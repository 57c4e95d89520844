// When a face gives up its method's own flux, and what it takes then: see
// kernels/riemann/safeguard.hpp.
#pragma once

#include "kernels/equations/water/thin_water.hpp"
#include "kernels/methods/face.hpp"

namespace sharpwave {

/// In depths. It is no round number, or round-off would choose the flux for some uniform sheets.
constexpr double tallest_step = 0.70710678118654752;

/// Whether the water on both sides of the face below cell 0 is deep beside the bed's step there.
/// The f-wave solver gives each side half of the step's force, which would shoot thinner water
/// away. Beside a far taller step, the stencil would hold jumps that dwarf the water.
template <class Eq, class Line>
SHARPWAVE_INLINE auto is_deep([[maybe_unused]] const Eq& equation,
                              [[maybe_unused]] const Line& line) {
  if constexpr (Eq::is_water && has_bed_source<Eq>) {
    if (!equation.is_flat) {
      const auto step = [&](int k) {
        return abs(line.material_field(0, k) - line.material_field(0, k - 1));
      };
      return max(step(0), 0.005 * (step(-1) + step(1))) <=
             tallest_step * min(line.variable(0, -1), line.variable(0, 0));
    }
  }
  return Mask<typename Line::Real>(true);
}

template <class Eq, class Line, class Flux, class Real>
SHARPWAVE_INLINE auto spares_both_cells(const Eq& equation, const Line& line, const Flux& left,
                                        const Flux& right, const Real& speed) {
  return equation.can_spare(line.state(-1), left, 1.0, speed) &&
         equation.can_spare(line.state(0), right, -1.0, speed);
}

/// The water of a cell, less a `film` that stays where it is.
template <class Real, int N, int M>
SHARPWAVE_INLINE State<Real, N, M> flowing_part(const State<Real, N, M>& cell, Scalar<Real> film) {
  return {max(cell.q[0] - film, 0.0) / max(cell.q[0], tiny_of<Real>) * cell.q, cell.material};
}

/// `slopes` is 1 in a Runge-Kutta stage, and 0 in a whole step, for which they would be unstable.
template <class Eq, class Line>
SHARPWAVE_INLINE auto fallback_fluxes(const Eq& equation, const Line& line,
                                      [[maybe_unused]] const SweepAlong<Line>& sweep,
                                      [[maybe_unused]] double slopes) {
  if constexpr (Eq::is_water) {
    using Fluxes = FaceFluxes<typename Line::Real, num_variables<Eq>>;
    if (all(max(line.variable(0, -1), line.variable(0, 0)) <= 0.0)) return Fluxes{};  // dry land
    if constexpr (has_bed_source<Eq>) {
      if (!equation.is_flat) return thin_water::fluxes(equation.gravity, line, slopes, sweep.film);
    }
    return equation.safe_fluxes(flowing_part(line.state(-1), sweep.film),
                                flowing_part(line.state(0), sweep.film));
  } else {
    return equation.safe_fluxes(line.state(-1), line.state(0));
  }
}

}  // namespace sharpwave
