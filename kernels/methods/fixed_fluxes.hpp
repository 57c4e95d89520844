// The fluxes that a side fixes, in place of those of the Riemann problem at its faces.
#pragma once

#include "kernels/riemann/equation.hpp"

namespace sharpwave {

template <class Real, int N>
struct FixedFluxes {
  Vec<Real, N> values;  // NaN for a variable that is left free

  SHARPWAVE_INLINE Mask<Real> has(int v) const { return is_finite(values[v]); }

  /// `flux` is the flux through the face less `reference`.
  SHARPWAVE_INLINE void replace(Vec<Real, N>& flux, const Vec<Real, N>& reference) const {
    SHARPWAVE_UNROLL
    for (int v = 0; v < N; ++v) flux[v] = select(has(v), values[v] - reference[v], flux[v]);
  }

  /// The flux of a state beside the face. An equation that has none has only walls here, at which
  /// the free variables vanish, and with them the others' fluxes.
  template <class Eq, class Side>
  SHARPWAVE_INLINE Vec<Real, N> flux_of(const Eq& equation, const Side& side) const {
    if constexpr (HasFlux<Eq>) {
      return equation.flux(evaluated(equation, side));
    } else {
      return total_between(equation, Side{at_wall(side.q), side.material}, side);
    }
  }

  SHARPWAVE_INLINE Vec<Real, N> at_wall(Vec<Real, N> q) const {
    Mask<Real> is_wall = has(0);
    SHARPWAVE_UNROLL
    for (int v = 1; v < N; ++v) is_wall = is_wall || has(v);
    SHARPWAVE_UNROLL
    for (int v = 0; v < N; ++v) q[v] = select(is_wall && !has(v), Real(0.0), q[v]);
    return q;
  }
};

}  // namespace sharpwave
