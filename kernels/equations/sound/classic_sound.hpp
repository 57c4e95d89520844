// The classic scheme for sound in a varying medium.
//
// Clawpack's correction compares waves in different materials as if they were in one. It is first
// order at an interface, and unstable at a strong one or in thin layers. There each cell instead
// limits the slope of the wave that leaves it, on the jumps that kernels/equations/sound/sound.hpp
// carries to it, and the correction is the Riemann problem between those slopes. In one material
// the two agree.
#pragma once

#include "kernels/equations/sound/sound.hpp"
#include "kernels/methods/classic.hpp"

namespace sharpwave {

struct ClassicSound : Classic {
  /// Clawpack's own limiters keep its correction up to this contrast, summed over three faces.
  /// That covers smooth media and the paper's interface, where the impedance doubles.
  static constexpr double mild_contrast = 0.34;

  template <class Solution, class Real>
  struct Record : Solution {
    Junction<Real> junction;
    Real contrast;
  };

  template <class Eq, class Line>
  SHARPWAVE_INLINE auto prepare(const Eq& equation, const Line& line) const {
    auto solution = Classic::prepare(equation, line);
    auto left = equation.sound(line.state(-1));
    auto right = equation.sound(line.state(0));
    auto face = junction(left, right);
    auto contrast = max(0.5 * abs(face.into_left - face.into_right),
                        abs(left.speed - right.speed) / (left.speed + right.speed));
    return Record<decltype(solution), decltype(contrast)>{solution, face, contrast};
  }

  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto face(const Eq& equation, const Line& line, const Records& records,
                             const SweepAlong<Line>& sweep) const {
    auto result = Classic::face(equation, line, records, sweep);
    auto is_carried = (records(-1).contrast + records(1).contrast) + records(0).contrast >
                      (limiter == Limiter::transmission ? 0.0 : mild_contrast);
    if (any(is_carried)) {
      auto here = records(0).fluctuations;
      auto flux = corrections(equation, line, records, sweep);
      result.left.flux = select(is_carried, flux[0] + here.left_going, result.left.flux);
      result.right.flux = select(is_carried, flux[1] - here.right_going, result.right.flux);
    }
    return result;
  }

 private:
  /// The correction to the flux, as the left and the right cell see it.
  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto corrections(const Eq& equation, const Line& line, const Records& records,
                                    const SweepAlong<Line>& sweep) const {
    using Real = typename Line::Real;
    auto left = equation.sound(line.state(-1));
    auto right = equation.sound(line.state(0));
    const auto half_left_behind = [&](const Sound<Real>& side, int k) {
      Real courant = sweep.dt * sweep.inverse_spacing * (side.speed * side.stiffening);
      if (sweep.has_capacity) courant = courant / line.capacity(k);
      return 0.5 * (1.0 - courant);
    };
    auto below = carried_jumps<2, -1, 1>(records);
    auto above = carried_jumps<2, 0, -1>(records);
    auto here = records(0).junction;
    const Real forward = half_left_behind(left, -1) * limit(limiter, below[1], below[0]);
    const Real backward = half_left_behind(right, 0) * limit(limiter, above[0], above[1]);
    const Real pressure = 0.5 * mean_stiffening(left, right) *
                          (here.into_right * forward - here.into_left * backward);
    const Real velocity = (forward + backward) / (left.impedance + right.impedance);
    return Vec<Vec<Real, 2>, 2>{equation.sound_flux(line.material(-1), pressure, velocity),
                                equation.sound_flux(line.material(0), pressure, velocity)};
  }
};

}  // namespace sharpwave
