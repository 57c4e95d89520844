// The paper's genuinely multidimensional variant (section 2.8), in 2D.
//
// A row of cells gives the mean of q over a face, and the scheme takes the flux of that mean for
// the mean of the flux. For a nonlinear flux the two differ by Δ²/24 f''(q)[q_t, q_t], where t runs
// along the face, and that is all that holds the scheme to second order. Two-point Gauss quadrature
// along the face finds the difference. It is itself of order Δ², so a slope of second order is
// enough for a flux of fourth order, and no further Riemann problem is needed.
#pragma once

#include "kernels/limit.hpp"
#include "kernels/methods/face.hpp"

namespace sharpwave {

/// The mean of the flux over the face between cells -1 and 0, less the flux of the mean.
template <class Eq, class Line, class Side>
SHARPWAVE_INLINE auto face_quadrature(const Eq& equation, const Line& line, const Side& left,
                                      const Side& right) {
  const auto at_face = [](const Line& row) { return 0.5 * (row.q(-1) + row.q(0)); };
  auto rise_above = at_face(line.beside(1)) - at_face(line);
  auto rise_below = at_face(line) - at_face(line.beside(-1));
  auto offset = rise_above;
  constexpr double node = 0.28867513459481288;  // 1 / √12
  SHARPWAVE_UNROLL
  for (int v = 0; v < num_face_variables<Eq>; ++v)
    offset[v] = node * limit(Limiter::mc, rise_above[v], rise_below[v]);

  auto mean = 0.5 * (left.q + right.q);
  const auto flux_of = [&](const auto& q) { return equation.flux(Side{q, left.material}); };
  return 0.5 * (flux_of(mean + offset) + flux_of(mean - offset)) - flux_of(mean);
}

}  // namespace sharpwave
