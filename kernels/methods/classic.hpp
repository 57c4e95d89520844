// Clawpack's classic second-order scheme (LeVeque 1997), in one direction: the paper's baseline.
//
//   Q_i -= Δt/Δx (A⁺ΔQ_{i-1/2} + A⁻ΔQ_{i+1/2} + F_{i+1/2} - F_{i-1/2}),
//   F = ½ Σ_p |s| (1 - |s| Δt/Δx) φ(θ) W,
//
// where θ compares a wave with the same family's wave at the upwind face. For f-waves, sign(s) Z
// takes the place of |s| W.
#pragma once

#include "kernels/methods/face.hpp"
#include "kernels/methods/fixed_fluxes.hpp"
#include "kernels/numbers/limit.hpp"
#include "kernels/reconstruction/wave_slope.hpp"
#include "kernels/riemann/safeguard.hpp"

namespace sharpwave {

struct Classic {
  static constexpr int reach = 2;
  static constexpr int first = -1;
  static constexpr int last = 1;
  static constexpr bool prepares_faces = true;
  static constexpr bool has_costly_states = false;
  static constexpr bool splits_dimensions = true;
  template <class Eq>
  static constexpr bool has_one_part = false;
  Limiter limiter;

  template <class W, class F>
  struct Solution {
    W waves;
    F fluctuations;
  };

  template <class Eq, class Line>
  SHARPWAVE_INLINE auto prepare(const Eq& equation, const Line& line) const {
    auto [left, right] = sides_of_face(equation, line);
    auto waves = normalised(equation.waves(left, right));
    auto fluctuations = solve_riemann(equation, left, right);
    return Solution<decltype(waves), decltype(fluctuations)>{waves, fluctuations};
  }

  /// There are none: a face reads the records themselves.
  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE Records states(const Eq& /*equation*/, const Line& /*line*/,
                                  const Records& records) const {
    return records;
  }

  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto face(const Eq& equation, const Line& line, const Records& solutions,
                             const SweepAlong<Line>& sweep) const {
    using Real = typename Line::Real;
    Real dt_dx(sweep.dt * sweep.inverse_spacing);
    if (sweep.has_capacity) dt_dx *= 0.5 / line.capacity(-1) + 0.5 / line.capacity(0);

    auto here = solutions(0);
    auto from_left = project(solutions(-1).waves, here.waves);
    auto from_right = project(solutions(1).waves, here.waves);
    auto limited = here.waves;
    SHARPWAVE_UNROLL
    for (int p = 0; p < decltype(limited)::size; ++p) {
      const Real s = limited.basis.speed(p);
      const Real upwind = select(s > 0.0, from_left[p], from_right[p]);
      limited.strength[p] =
          0.5 * (1.0 - abs(s) * dt_dx) * limit(limiter, limited.strength[p], upwind);
    }
    auto correction = upwind_dissipation<Eq::wave_kind>(limited).difference;
    const Real speed = here.fluctuations.flow + here.fluctuations.sound;
    Face<Share<Real, num_face_variables<Eq>>, Real> result{
        {correction + here.fluctuations.left_going, speed},
        {correction - here.fluctuations.right_going, speed}};
    if constexpr (Eq::FaceRules::guards_split_sweeps) guard(equation, line, sweep, result);
    if constexpr (Eq::FaceRules::damps_faces) damp(equation, line, result);
    if constexpr (LeadsToFace<Eq>) {
      auto [left, right] = sides_of_face(equation, line);
      result.left.flux = result.left.flux + (equation.flux(left) - equation.flux(line.state(-1)));
      result.right.flux = result.right.flux + (equation.flux(right) - equation.flux(line.state(0)));
    }
    Eq::FaceRules::adjust_split_shares(equation, line, result);
    return result;
  }

  /// A part leaves out the flux of its own cell, which is cell k of the line.
  template <class Eq, class Line, class Fixed, class Part>
  SHARPWAVE_INLINE void fix_fluxes(const Eq& equation, const Line& line, int k, const Fixed& fixed,
                                   const SweepAlong<Line>& /*sweep*/, Part& part) const {
    fixed.replace(part.flux, fixed.flux_of(equation, line.state(k)));
  }

  template <class Eq, class Line, class Part>
  SHARPWAVE_INLINE auto cell(const Eq& /*equation*/, const Line& line, const Part& lower,
                             const Part& upper, const SweepAlong<Line>& sweep) const {
    auto change = difference(lower, upper, sweep);
    Eq::FaceRules::adjust_split_change(line, sweep, change);
    return change;
  }

 private:
  template <class Eq, class Line>
  static SHARPWAVE_INLINE auto sides_of_face(const Eq& equation, const Line& line) {
    auto left = line.face_state(-1);
    auto right = line.face_state(0);
    if constexpr (LeadsToFace<Eq>) {
      auto gains = equation.to_face(left, right);
      left.q = left.q + gains[0];
      right.q = right.q + gains[1];
    }
    using Side = decltype(evaluated(equation, left));
    return FaceValues<Side>{evaluated(equation, left), evaluated(equation, right)};
  }

  template <class Eq, class Line, class Shares>
  static SHARPWAVE_INLINE void guard(const Eq& equation, const Line& line,
                                     const SweepAlong<Line>& sweep, Shares& face) {
    auto below = line.state(-1);
    auto above = line.state(0);
    auto own_below = equation.flux(below);
    auto own_above = equation.flux(above);
    auto is_safe = Eq::FaceRules::trusts_stencil(equation, line) &&
                   equation.trusts(below, below, sweep.top_speed) &&
                   equation.trusts(above, above, sweep.top_speed) &&
                   keeps_both_admissible(equation, line, own_below + face.left.flux,
                                         own_above + face.right.flux, face.left.speed);
    if (!SHARPWAVE_RARELY(!all(is_safe))) return;
    auto safe = Eq::FaceRules::fallback_fluxes(equation, line.afresh(), sweep, 0.0);
    auto speed = select(is_safe, face.left.speed, safe.speed);
    face = {{select(is_safe, face.left.flux, safe.left - own_below), speed},
            {select(is_safe, face.right.flux, safe.right - own_above), speed},
            !is_safe && safe.speed > 0.0};
  }

  template <class Eq, class Line, class Shares>
  static SHARPWAVE_INLINE void damp(const Eq& equation, const Line& line, Shares& face) {
    auto damps = Eq::FaceRules::needs_damping(equation, line);
    if (!SHARPWAVE_RARELY(any(damps))) return;
    auto [left, right] = sides_of_face(equation, line.afresh());
    auto damped = fluctuations_from(flux_jump(equation, left, right),
                                    equation.dissipation(left, right, damps));
    face.left.flux = select(damps, damped.left_going, face.left.flux);
    face.right.flux = select(damps, -1.0 * damped.right_going, face.right.flux);
  }
};

}  // namespace sharpwave
