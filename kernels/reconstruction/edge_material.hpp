// The material at a cell's edges, for an equation whose flux depends on it.
#pragma once

#include "kernels/numbers/limit.hpp"
#include "kernels/riemann/equation.hpp"

namespace sharpwave {

template <class Real, int N>
SHARPWAVE_INLINE Vec<Real, N> limited_slope(Limiter limiter, const Vec<Real, N>& below,
                                            const Vec<Real, N>& own, const Vec<Real, N>& above) {
  Vec<Real, N> slope;
  SHARPWAVE_UNROLL
  for (int n = 0; n < N; ++n) slope[n] = limit(limiter, above[n] - own[n], own[n] - below[n]);
  return slope;
}

/// Whether the material jumps at a face of cell k. Then so does q, and a slope that is drawn across
/// such a jump can add energy.
template <class Line>
SHARPWAVE_INLINE auto is_by_an_interface(const Line& line, int k) {
  auto below = line.material(k - 1);
  auto own = line.material(k);
  auto above = line.material(k + 1);
  Mask<typename Line::Real> jumps(false);
  SHARPWAVE_UNROLL
  for (int m = 0; m < decltype(own)::size; ++m) {
    jumps = jumps || abs((above[m] - own[m]) - (own[m] - below[m])) >
                         0.05 * max(abs(below[m]), abs(above[m]));
  }
  return jumps;
}

/// Whether every stencil of cell k crosses an interface.
template <class Line>
SHARPWAVE_INLINE auto is_in_a_thin_layer(const Line& line, int k) {
  return is_by_an_interface(line, k - 1) && is_by_an_interface(line, k + 1);
}

/// Whether a field changes by this factor at the face below cell k.
template <class Line>
SHARPWAVE_INLINE auto changes_by(double factor, const Line& line, int k) {
  Mask<typename Line::Real> found(false);
  SHARPWAVE_UNROLL
  for (int m = 0; m < decltype(line.material(0))::size; ++m) {
    auto below = abs(line.material_field(m, k - 1));
    auto above = abs(line.material_field(m, k));
    found = found || max(below, above) > factor * min(below, above);
  }
  return found;
}

template <class Line>
SHARPWAVE_INLINE auto is_at_a_contrast(const Line& line, int k) {
  return changes_by(4, line, k);
}

/// Whether cell k must do without a reconstruction, which could add energy. Where q itself is
/// continuous, it takes strong contrasts to do that.
template <class Eq, class Line>
SHARPWAVE_INLINE auto keeps_its_mean(const Line& line, int k) {
  if constexpr (Eq::has_sloping_material) {
    auto keeps = is_in_a_thin_layer(line, k);
    // Where a field vanishes, as shear in a fluid, part of q is free to grow unseen.
    if constexpr (num_face_variables < Eq >> 2)
      keeps = keeps || changes_by(1e6, line, k) || changes_by(1e6, line, k + 1);
    return keeps;
  } else {
    auto below = is_at_a_contrast(line, k);
    auto above = is_at_a_contrast(line, k + 1);
    if (!SHARPWAVE_RARELY(any(below || above))) return below;
    return (below || is_at_a_contrast(line, k - 1)) && (above || is_at_a_contrast(line, k + 2)) &&
           (below || above) && is_in_a_thin_layer(line, k);
  }
}

/// In cell k of a line, at ξ = ±1/2. Were it constant in each cell, the flux would jump at every
/// face of a smooth medium, and upwinding would make that an error of first order.
template <class Eq, class Line>
SHARPWAVE_INLINE auto edge_material(const Line& line, int k, [[maybe_unused]] double xi) {
  if constexpr (Eq::has_sloping_material) {
    auto own = line.material(k);
    auto slope = limited_slope(Limiter::mc, line.material(k - 1), own, line.material(k + 1));
    return select(is_by_an_interface(line, k), own, own + xi * slope);
  } else {
    return line.face_material(k);
  }
}

}  // namespace sharpwave
