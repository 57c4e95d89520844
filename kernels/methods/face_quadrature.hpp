// The paper's genuinely multidimensional variant (section 2.8).
//
// A row of cells gives the mean of q over a face, and the scheme takes the flux of that mean for
// the mean of the flux. For a nonlinear flux the two differ by Δ²/24 f''(q)[q_t, q_t], where t runs
// along the face, and that is all that holds the scheme to second order. Two-point Gauss quadrature
// along the face finds the difference. It is itself of order Δ², so a slope of second order is
// enough for a flux of fourth order, and no further Riemann problem is needed.
#pragma once

#include "kernels/methods/face.hpp"
#include "kernels/numbers/limit.hpp"

namespace sharpwave {

constexpr double gauss_node = 0.28867513459481288;  // 1 / √12

/// The slope amid five values, from their four differences. Each one-sided slope is first corrected
/// by a limited curvature (Harten and Osher 1987). Clipped at an extremum, it would cost an order.
template <class Real>
SHARPWAVE_INLINE Real slope_amid(const Real& far_below, const Real& below, const Real& above,
                                 const Real& far_above) {
  const Real bend = above - below;
  return limit(Limiter::mc, above - 0.5 * limit(Limiter::minmod, bend, far_above - above),
               below + 0.5 * limit(Limiter::minmod, bend, below - far_below));
}

/// How far q lies from its mean at the upper Gauss point of the face between cells k - 1 and k.
template <class Line>
SHARPWAVE_INLINE auto gauss_offset(const Line& line, int across, int k) {
  const auto at_face = [&](int row) {
    return 0.5 * (line.beside(across, row).q(k - 1) + line.beside(across, row).q(k));
  };
  auto far_below = at_face(-1) - at_face(-2);
  auto below = at_face(0) - at_face(-1);
  auto above = at_face(1) - at_face(0);
  auto offset = at_face(2) - at_face(1);
  SHARPWAVE_UNROLL
  for (int v = 0; v < decltype(offset)::size; ++v)
    offset[v] = gauss_node * slope_amid(far_below[v], below[v], above[v], offset[v]);
  return offset;
}

template <class Eq, class Line, class Side>
SHARPWAVE_INLINE auto quadrature_across(const Eq& equation, const Line& line, int across,
                                        const Side& left, const Side& right) {
  auto offset = gauss_offset(line, across, 0);
  auto mean = 0.5 * (left.q + right.q);
  const auto flux_of = [&](const auto& q) { return equation.flux(Side{q, left.material}); };
  auto excess = 0.5 * (flux_of(mean + offset) + flux_of(mean - offset)) - flux_of(mean);
  if constexpr (HasSmoothSource<Eq>) Eq::SmoothSourceRules::correct_face(equation, offset, excess);
  // Near the edge of the admissible states the flux is no smooth function.
  if constexpr (HasAdmissible<Eq> && num_face_variables<Eq> == num_variables<Eq>) {
    auto has_room = equation.admissible(Side{mean + 2.0 * offset, left.material}) &&
                    equation.admissible(Side{mean - 2.0 * offset, left.material});
    excess = select(has_room, excess, decltype(excess){});
  }
  return excess;
}

/// The mean of the flux over the face between cells -1 and 0, less the flux of the mean.
template <class Eq, class Line, class Side>
SHARPWAVE_INLINE auto face_quadrature(const Eq& equation, const Line& line, const Side& left,
                                      const Side& right) {
  auto excess = quadrature_across(equation, line, 1, left, right);
  if constexpr (Eq::dimension == 3)
    excess = excess + quadrature_across(equation, line, 2, left, right);
  return excess;
}

}  // namespace sharpwave
