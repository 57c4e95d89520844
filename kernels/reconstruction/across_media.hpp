// Stencils that cross an interface, for a system whose eigenvectors are not known.
//
// If the flux depends on the material, q jumps there, and WENO would extrapolate from one side.
// Between two interfaces that feeds the waves which they reflect. The flux is continuous, so each
// cell sees those beyond an interface as the states that have their flux in its own medium. Wider
// stencils than that of fifth order feed the waves even so, and give way to it.
#pragma once

#include "kernels/reconstruction/edge_material.hpp"
#include "kernels/reconstruction/weno5.hpp"

namespace sharpwave {

template <class Eq>
constexpr bool is_system_in_media = Eq::guards_thin_layers && num_face_variables<Eq> != 1;
template <class Eq>
constexpr bool continues_by_flux = is_system_in_media<Eq> && Eq::has_sloping_material && HasFlux<Eq>;

/// Whether the material changes by a fifth at one of the faces below cells `first` to `last`.
template <class Line>
SHARPWAVE_INLINE auto has_interface(const Line& line, int first, int last) {
  Mask<typename Line::Real> found(false);
  SHARPWAVE_UNROLL
  for (int k = first; k <= last; ++k) found = found || changes_by(1.2, line, k);
  return found;
}

/// The state at the upper or the lower edge of cell k.
template <class Eq, class Line>
SHARPWAVE_OUTLINE auto edge_across_media([[maybe_unused]] Eq equation, Line line, int k, bool upper) {
  using Real = typename Line::Real;
  auto edge = line.q(k);
  Vec<decltype(edge), 4> jumps;  // at the faces below cells k - 1 to k + 2
  for (int n = 0; n < 4; ++n) jumps[n] = line.q(k + n - 1) - line.q(k + n - 2);
  if constexpr (continues_by_flux<Eq>) {
    const auto inverse = equation.inverse_matrix(line.state(k), 0.02);
    for (int n = 0; n < 4; ++n) {
      const int face = k + n - 1;
      auto is_beyond = n < 2 ? has_interface(line, face, k) : has_interface(line, k + 1, face);
      auto seen = inverse(equation.flux(line.state(face)) - equation.flux(line.state(face - 1)));
      jumps[n] = select(is_beyond && is_finite(dot(seen, seen)), seen, jumps[n]);
    }
  }
  for (int v = 0; v < decltype(edge)::size; ++v) {
    auto edges = edges_of(FifthOrder<false>(), edge[v],
                          Vec<Real, 4>{jumps[0][v], jumps[1][v], jumps[2][v], jumps[3][v]});
    edge[v] = upper ? edges.upper : edges.lower;
  }
  return edge;
}

/// `values` are the states at the face below cell 0, from stencils of this reach.
template <int Reach, class Eq, class Line, class Values>
SHARPWAVE_INLINE void continue_across_media([[maybe_unused]] const Eq& equation, [[maybe_unused]] const Line& line,
                                            [[maybe_unused]] Values& values) {
  if constexpr (continues_by_flux<Eq> || (is_system_in_media<Eq> && Reach > 3)) {
    auto on_left = has_interface(line, 1 - Reach, Reach - 2);
    auto on_right = has_interface(line, 2 - Reach, Reach - 1);
    if (!SHARPWAVE_RARELY(any(on_left || on_right))) return;
    values.left = select(on_left, edge_across_media(equation, line.afresh(), -1, true), values.left);
    values.right = select(on_right, edge_across_media(equation, line.afresh(), 0, false), values.right);
  }
}

}  // namespace sharpwave
