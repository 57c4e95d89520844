// Stencils that cross an interface, for a system whose flux depends on the material.
//
// There q jumps, and WENO would extrapolate from one side. Between two interfaces that feeds the
// waves which they reflect. The flux is continuous, so each cell sees the cells beyond an interface
// as the states that have their flux in its own medium.
#pragma once

#include "kernels/reconstruction/edge_material.hpp"

namespace sharpwave {

template <class Eq>
concept ContinuesByFlux =
    Eq::has_sloping_material && HasFlux<Eq> && InvertsMatrix<Eq> && num_face_variables<Eq> >
1;

/// Whether the material changes by a fifth at the face below cell k.
template <class Line>
SHARPWAVE_INLINE auto is_an_interface(const Line& line, int k) {
  return changes_by(1.2, line, k);
}

/// The state at the upper or the lower edge of cell k. It is `plain` if no interface is in reach.
template <class Weno, class Eq, class Line, class V>
SHARPWAVE_OUTLINE V edge_across_media(Weno weno, Eq equation, Line line, int k, bool upper,
                                      V plain) {
  using Real = typename Line::Real;
  constexpr int half = Weno::reach - 1;
  const auto inverse = equation.inverse_matrix(line.state(k), 0.02);
  Vec<V, 2 * half> jumps;
  Mask<Real> is_any(false);
  for (const int way : {-1, 1}) {
    Mask<Real> is_beyond(false);
    for (int n = 0; n < half; ++n) {
      const int face = way > 0 ? n + 1 : -n;  // below this cell, counted from k
      is_beyond = is_beyond || is_an_interface(line, k + face);
      auto seen =
          inverse(equation.flux(line.state(k + face)) - equation.flux(line.state(k + face - 1)));
      jumps[half - 1 + face] = select(is_beyond && is_finite(dot(seen, seen)), seen,
                                      line.q(k + face) - line.q(k + face - 1));
    }
    is_any = is_any || is_beyond;
  }
  for (int v = 0; v < V::size; ++v) {
    Vec<Real, 2 * half> of_one;
    for (int n = 0; n < 2 * half; ++n) of_one[n] = jumps[n][v];
    auto edges = edges_of(weno, line.q(k)[v], of_one);
    plain[v] = select(is_any, upper ? edges.upper : edges.lower, plain[v]);
  }
  return plain;
}

/// `values` are the states at the face below cell 0.
template <class Weno, class Eq, class Line, class Values>
SHARPWAVE_INLINE void continue_across_media(const Weno& weno, const Eq& equation, const Line& line,
                                            Values& values) {
  auto is_near = is_an_interface(line, 1 - Weno::reach);
  SHARPWAVE_UNROLL
  for (int k = 2 - Weno::reach; k < Weno::reach; ++k) is_near = is_near || is_an_interface(line, k);
  if (!SHARPWAVE_RARELY(any(is_near))) return;
  values.left = edge_across_media(weno, equation, line.afresh(), -1, true, values.left);
  values.right = edge_across_media(weno, equation, line.afresh(), 0, false, values.right);
}

}  // namespace sharpwave
