// Stencils that cross an interface, for a system whose eigenvectors are not known.
//
// If the flux depends on the material, q jumps there, and WENO would extrapolate from one side.
// Between two interfaces that feeds the waves which they reflect. The flux is continuous, so that
// is reconstructed, and each edge gets the state that has this flux in its own medium. Wider
// stencils than that of fifth order feed the waves even so, and give way to it.
#pragma once

#include "kernels/reconstruction/edge_material.hpp"
#include "kernels/reconstruction/weno5.hpp"

namespace sharpwave {

template <class Eq>
constexpr bool is_system_in_media = Eq::guards_thin_layers&& num_face_variables<Eq> != 1;
template <class Eq>
constexpr bool continues_by_flux = is_system_in_media<Eq>&& Eq::has_sloping_material&& HasFlux<Eq>;

/// Whether the material changes by a fifth at one of the faces below cells `first` to `last`.
template <class Line>
SHARPWAVE_INLINE auto has_interface(const Line& line, int first, int last) {
  Mask<typename Line::Real> found(false);
  SHARPWAVE_UNROLL
  for (int k = first; k <= last; ++k) found = found || changes_by(1.2, line, k);
  return found;
}

/// WENO5 at the upper or the lower edge of a cell, for a vector that is given at each distance.
template <class At>
SHARPWAVE_INLINE auto fifth_order_edge(const At& at, bool upper) {
  const Vec<decltype(at(0)), 5> cells{at(-2), at(-1), at(0), at(1), at(2)};
  auto edge = cells[2];
  for (int v = 0; v < decltype(edge)::size; ++v) {
    Vec<std::decay_t<decltype(edge[0])>, 4> jumps;
    for (int n = 0; n < 4; ++n) jumps[n] = cells[n + 1][v] - cells[n][v];
    auto edges = edges_of(FifthOrder<false>(), edge[v], jumps);
    edge[v] = upper ? edges.upper : edges.lower;
  }
  return edge;
}

/// The state at that edge of cell k.
template <class Eq, class Line>
SHARPWAVE_OUTLINE auto edge_across_media([[maybe_unused]] Eq equation, Line line, int k,
                                         bool upper) {
  if constexpr (continues_by_flux<Eq>) {
    auto flux = fifth_order_edge([&](int n) { return equation.flux(line.state(k + n)); }, upper);
    auto own = line.state(k);
    own.material = edge_material<Eq>(line, k, upper ? 0.5 : -0.5);
    auto edge = own.q + equation.inverse_matrix(own, 0.02)(flux - equation.flux(own));
    return select(is_finite(dot(edge, edge)), edge, own.q);
  } else {
    return fifth_order_edge([&](int n) { return line.q(k + n); }, upper);
  }
}

/// `values` are the states at the face below cell 0, from stencils of this reach.
template <int Reach, class Eq, class Line, class Values>
SHARPWAVE_INLINE void continue_across_media([[maybe_unused]] const Eq& equation,
                                            [[maybe_unused]] const Line& line,
                                            [[maybe_unused]] Values& values) {
  if constexpr (continues_by_flux<Eq> || (is_system_in_media<Eq> && Reach > 3)) {
    auto on_left = has_interface(line, 1 - Reach, Reach - 2);
    auto on_right = has_interface(line, 2 - Reach, Reach - 1);
    if (!SHARPWAVE_RARELY(any(on_left || on_right))) return;
    values.left =
        select(on_left, edge_across_media(equation, line.afresh(), -1, true), values.left);
    values.right =
        select(on_right, edge_across_media(equation, line.afresh(), 0, false), values.right);
  }
}

}  // namespace sharpwave
