// Radial symmetry in the mass of shallow water, h_t + (r h u)_r / r = 0. Each face's flux is
// weighted by its radius, so that the volume Σ r h is conserved.
#pragma once

#include "kernels/methods/face.hpp"
#include "kernels/numbers/limit.hpp"

namespace sharpwave {

/// What those weights add to the residual of cell 0, whose centre is at r. The parts are those that
/// a method hands to `cell`: fluxes, or if it `IsClassic`, fluxes less the cell's own.
template <bool IsClassic, class Eq, class Line, class Part, class Real>
SHARPWAVE_INLINE Vec<Real, 2> radial_residual(const Eq& equation, const Line& line, Part lower,
                                              Part upper, const Real& r,
                                              const SweepAlong<Line>& sweep) {
  const Real mean = 0.5 * (flux_in(lower)[0] + flux_in(upper)[0]);
  if constexpr (!IsClassic) {
    return {mean / r, Real(0.0)};
  } else {
    // The flux of momentum is that of half a step later, when spreading has lowered the depth.
    const auto lowering = [&](int k) {
      auto cell = line.state(k);
      const Real radius = r + static_cast<Stored<Real>>(k) / sweep.inverse_spacing;
      const Real sinking = cell.q[1] / select(abs(radius) > 0.0, radius, r);
      const Real dt = sweep.has_capacity ? sweep.dt / line.capacity(k) : Real(sweep.dt);
      return 0.5 * dt * sinking *
             (equation.gravity * cell.q[0] - square(equation.velocity(cell)[0]));
    };
    const Real own = lowering(0);  // minmod gives a dry cell none of it
    return {(mean + line.q(0)[1]) / r,
            sweep.inverse_spacing * (limit(Limiter::minmod, own, lowering(-1)) -
                                     limit(Limiter::minmod, own, lowering(1)))};
  }
}

}  // namespace sharpwave
