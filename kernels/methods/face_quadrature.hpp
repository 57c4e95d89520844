// The paper's genuinely multidimensional variant (section 2.8).
//
// A row of cells gives the mean of q over a face, and the scheme takes the flux of that mean for
// the mean of the flux. For a nonlinear flux the two differ by Δ²/24 f''(q)[q_t, q_t], where t runs
// along the face, and that is all that holds the scheme to second order. Two-point Gauss quadrature
// along the face finds the difference. It is itself of order Δ², so a slope of second order is
// enough for a flux of fourth order, and no further Riemann problem is needed.
#pragma once

#include "kernels/methods/face.hpp"
#include "kernels/reconstruction/limit.hpp"

namespace sharpwave {

constexpr double gauss_node = 0.28867513459481288;  // 1 / √12

/// How far q lies from its mean at the upper Gauss point of the face between cells k - 1 and k.
template <class Line>
SHARPWAVE_INLINE auto gauss_offset(const Line& line, int across, int k) {
  const auto at_face = [=](const Line& row) { return 0.5 * (row.q(k - 1) + row.q(k)); };
  auto offset = at_face(line.beside(across, 1)) - at_face(line);
  auto rise_below = at_face(line) - at_face(line.beside(across, -1));
  SHARPWAVE_UNROLL
  for (int v = 0; v < decltype(offset)::size; ++v)
    offset[v] = gauss_node * limit(Limiter::mc, offset[v], rise_below[v]);
  return offset;
}

template <class Eq, class Line, class Side>
SHARPWAVE_INLINE auto quadrature_across(const Eq& equation, const Line& line, int across,
                                        const Side& left, const Side& right) {
  auto offset = gauss_offset(line, across, 0);
  auto mean = 0.5 * (left.q + right.q);
  const auto flux_of = [&](const auto& q) { return equation.flux(Side{q, left.material}); };
  auto excess = 0.5 * (flux_of(mean + offset) + flux_of(mean - offset)) - flux_of(mean);
  if constexpr (has_bed_source<Eq>) {  // the pressure's part is left to `bed_quadrature`
    if (!equation.is_flat) excess = excess + 0.5 * equation.bed_source(offset, offset[0]);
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

/// Over a bed, pressure and source together are g h η_x, for the surface η. This is the same
/// correction to that product in cell 0, which vanishes in a lake at rest.
template <class Eq, class Line>
SHARPWAVE_INLINE auto bed_quadrature(const Eq& equation, const Line& line) {
  const auto rise = [&](const Line& from, const Line& to, int k) {
    return to.q(k)[0] - from.q(k)[0] + equation.bed_step(from.state(k), to.state(k));
  };
  const auto surface_offset = [&](int k) {
    const Line below = line.beside(1, -1);
    const Line above = line.beside(1, 1);
    return 0.5 * gauss_node *
           limit(Limiter::mc, rise(line, above, k - 1) + rise(line, above, k),
                 rise(below, line, k - 1) + rise(below, line, k));
  };
  auto lower = gauss_offset(line, 1, 0);
  auto upper = gauss_offset(line, 1, 1);
  // At a shore the depth is no smooth function, and a film must not be pushed.
  auto is_deep = line.q(0)[0] > 2.0 * (abs(lower[0]) + abs(upper[0]));
  return equation.bed_source(0.5 * (lower + upper),
                             select(is_deep, surface_offset(0) - surface_offset(1), 0.0));
}

}  // namespace sharpwave
