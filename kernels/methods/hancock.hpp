// The classic scheme for an equation that does not know its waves: the MUSCL-Hancock form (van Leer
// 1984). Limited slopes are advanced by half a step inside each cell, and then meet at the faces.
// For linear advection the two forms are the same.
#pragma once

#include "kernels/methods/classic.hpp"
#include "kernels/reconstruction/edge_material.hpp"

namespace sharpwave {

struct Hancock : Classic {
  static constexpr int first = -1;
  static constexpr int last = 0;
  static constexpr bool prepares_faces = false;

  template <class Eq, class Line>
  SHARPWAVE_INLINE auto prepare(const Eq& /*equation*/, const Line& line) const {
    auto slope = limited_slope(limiter, line.q(-1), line.q(0), line.q(1));
    if constexpr (Eq::guards_thin_layers) {
      auto is_flat = is_by_an_interface(line, 0);
      if constexpr (!Eq::has_sloping_material)
        is_flat = is_flat && (is_at_a_contrast(line, 0) || is_at_a_contrast(line, 1));
      slope = select(is_flat, decltype(slope){}, slope);
    }
    return slope;
  }

  template <class Side>
  struct HalfStep {
    Side lower, center, upper;
  };

  template <class Eq, class Line, class Slope>
  static SHARPWAVE_INLINE auto advance(const Eq& equation, const Line& line, int k,
                                       const Slope& slope, const SweepAlong<Line>& sweep) {
    using Real = typename Line::Real;
    auto cell = line.state(k);
    HalfStep<decltype(cell)> at{{cell.q - 0.5 * slope, edge_material<Eq>(line, k, -0.5)},
                                cell,
                                {cell.q + 0.5 * slope, edge_material<Eq>(line, k, 0.5)}};
    Real half(0.5 * sweep.dt * sweep.inverse_spacing);
    if (sweep.has_capacity) half = half / line.capacity(k);
    auto residual = half * equation.total(at.lower, at.upper, cell.material);
    at.lower.q = at.lower.q - residual;
    at.center.q = at.center.q - residual;
    at.upper.q = at.upper.q - residual;
    if constexpr (HasAdmissible<Eq>) {
      auto is_safe = equation.admissible(at.lower) && equation.admissible(at.upper);
      at = {select(is_safe, at.lower, cell), select(is_safe, at.center, cell),
            select(is_safe, at.upper, cell)};
    }
    return at;
  }

  /// Each cell gets its fluctuation from the face, and that of its own half next to the face.
  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto face(const Eq& equation, const Line& line, const Records& slopes,
                             const SweepAlong<Line>& sweep) const {
    using Real = typename Line::Real;
    auto left = advance(equation, line, -1, slopes(-1), sweep);
    auto right = advance(equation, line, 0, slopes(0), sweep);
    auto solution = solve_riemann(equation, left.upper, right.lower);
    auto below = equation.total(left.center, left.upper, left.center.material);
    auto above = equation.total(right.lower, right.center, right.center.material);
    const Real speed = solution.flow + solution.sound;
    return Face<Share<Real, num_face_variables<Eq>>, Real>{
        {below + solution.left_going, speed}, {-1.0 * (above + solution.right_going), speed}};
  }

  /// A part leaves out the flux at the centre of its own cell, after half a step.
  template <class Eq, class Line, class Fixed, class Part>
  SHARPWAVE_INLINE void fix_fluxes(const Eq& equation, const Line& line, int k, const Fixed& fixed,
                                   const SweepAlong<Line>& sweep, Part& part) const {
    auto own = advance(equation, line, k, prepare(equation, line.along(k)), sweep);
    fixed.replace(part.flux, fixed.flux_of(equation, own.center));
  }
};

}  // namespace sharpwave
