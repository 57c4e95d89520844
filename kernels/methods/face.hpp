// What a method hands to the stage kernel.
#pragma once

#include "kernels/riemann/equation.hpp"

namespace sharpwave {

/// Facts about the direction being swept.
template <class Real>
struct Sweep {
  Scalar<Real> inverse_spacing;
  /// The weight of the wave speed c in the CFL number Δt (Σ |u_d| / Δ_d + c √(Σ Δ_d⁻²)).
  Scalar<Real> celerity_share;
  Scalar<Real> dt;
  bool has_capacity;
  /// Of the fastest wave anywhere, as the step begins: the scale of the problem.
  Scalar<Real> top_speed;
  /// By the end of a split sweep, a cell has gained these multiples of the `split_gain` of this
  /// axis and of the one before, times `dt`.
  Scalar<Real> own_gain, earlier_gain;
  /// So much of the first variable is too little to matter.
  Scalar<Real> faint;
};

template <class Line>
using SweepAlong = Sweep<typename Line::Real>;

/// The flux through a face as one of its two cells sees it, and the face's speed for the CFL
/// number.
template <class Real, int N>
struct Share {
  Vec<Real, N> flux;
  Real speed;
};

/// In a share, or in a part that holds one.
template <class Real, int N>
SHARPWAVE_INLINE Vec<Real, N>& flux_in(Share<Real, N>& part) {
  return part.flux;
}
template <class Part>
SHARPWAVE_INLINE auto flux_in(Part& part) -> decltype(flux_in(part.share)) {
  return flux_in(part.share);
}

template <class Part, class Real>
struct Face {
  Part left;
  Part right;
  Mask<Real> safeguarded = Mask<Real>(false);
};

/// What one direction adds to -κ dq/dt in a cell, and to the CFL number per unit of time.
template <class Real, int N>
struct Change {
  Vec<Real, N> residual;
  Real cfl_rate;
};

template <class Real, int N>
SHARPWAVE_INLINE Change<Real, N> difference(const Share<Real, N>& lower,
                                            const Share<Real, N>& upper, const Sweep<Real>& sweep) {
  return {sweep.inverse_spacing * (upper.flux - lower.flux),
          sweep.inverse_spacing * max(lower.speed, upper.speed)};
}

}  // namespace sharpwave
