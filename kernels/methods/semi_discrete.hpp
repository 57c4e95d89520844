// The paper's semi-discrete wave-propagation scheme, in one direction:
//
//   κ_i dQ_i/dt = -(A⁺Δq_{i-1/2} + A⁻Δq_{i+1/2} + AΔq_i) / Δx.
//
// The total fluctuation AΔq_i = f(q^L_{i+1/2}) - f(q^R_{i-1/2}) has one term from each face, so a
// face hands its cells f(q^L) + A⁻Δq and f(q^R) - A⁺Δq, and a cell takes the difference.
#pragma once

#include "kernels/methods/face.hpp"
#include "kernels/safeguard.hpp"

namespace sharpwave {

template <class Reconstruction>
struct SemiDiscrete {
  static constexpr int first = Reconstruction::first;
  static constexpr int last = Reconstruction::last;
  static constexpr bool splits_dimensions = false;
  Reconstruction reconstruction;

  template <class Eq, class Line>
  SHARPWAVE_INLINE auto prepare(const Eq& equation, const Line& line) const {
    return reconstruction.prepare(equation, line);
  }

  /// Steps 1 and 2 of the paper's algorithm, at the face between cells -1 and 0 of the line.
  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto face(const Eq& equation, const Line& line, const Records& records,
                             const Sweep& sweep) const {
    using Real = typename Line::Real;
    auto values = reconstruction.states(equation, line, records);
    FaceState<Eq, Real> left{values.left, line.material(-1)};
    FaceState<Eq, Real> right{values.right, line.material(0)};
    if constexpr (has_safe_fluxes<Eq>) {
      return guarded_face(equation, line, left, right, sweep);
    } else {
      return solve(equation, left, right, sweep).face;
    }
  }

  /// Steps 3 and 4, in cell 0 of the line.
  template <class Eq, class Line, class Part>
  SHARPWAVE_INLINE auto cell(const Eq& /*equation*/, const Line& /*line*/, const Part& lower,
                             const Part& upper, const Sweep& sweep) const {
    return difference(lower, upper, sweep);
  }

 private:
  template <class Real, int N>
  struct Solved {
    Face<Share<Real, N>, Real> face;
    Real fastest;
  };

  template <class Eq, class Real, int N, int M>
  static SHARPWAVE_INLINE Solved<Real, N> solve(const Eq& equation, const State<Real, N, M>& left,
                                                const State<Real, N, M>& right,
                                                const Sweep& sweep) {
    // The fluxes come first, so that the solver can reuse their divisions.
    auto flux_left = equation.flux(left);
    auto flux_right = equation.flux(right);
    if constexpr (has_dissipation<Eq>) {
      auto solution = equation.dissipation(left, right);
      auto flux = 0.5 * (flux_left + flux_right - solution.difference);
      if constexpr (has_interface_source<Eq>) {
        auto source = equation.interface_source(left, right);
        return with_speeds(mul_add(-0.5, source, flux), mul_add(0.5, source, flux), solution,
                           sweep);
      } else {
        return with_speeds(flux, flux, solution, sweep);
      }
    } else {
      auto solution = solve_riemann(equation, left, right);
      return with_speeds(flux_left + solution.left_going, flux_right - solution.right_going,
                         solution, sweep);
    }
  }

  template <class Real, int N, class Solution>
  static SHARPWAVE_INLINE Solved<Real, N> with_speeds(const Vec<Real, N>& left,
                                                      const Vec<Real, N>& right,
                                                      const Solution& solution,
                                                      const Sweep& sweep) {
    const Real speed = mul_add(sweep.sound_share, solution.sound, solution.flow);
    return {{{left, speed}, {right, speed}}, solution.flow + solution.sound};
  }

  /// See kernels/safeguard.hpp.
  template <class Eq, class Line, class Side>
  static SHARPWAVE_INLINE auto guarded_face(const Eq& equation, const Line& line, Side left,
                                            Side right, const Sweep& sweep) {
    Side below = line.state(-1);
    Side above = line.state(0);
    auto trusted = equation.trusts(below, left) && equation.trusts(above, right);
    if (!all(trusted)) {  // the solver must not see a negative depth, even in a lane it drops
      left.q = select(trusted, left.q, below.q);
      right.q = select(trusted, right.q, above.q);
    }
    auto [face, fastest] = solve(equation, left, right, sweep);
    auto sound = trusted && equation.can_spare(below, face.left.flux, fastest) &&
                 equation.can_spare(above, -1.0 * face.right.flux, fastest);
    if (!all(sound)) {
      auto safe = equation.safe_fluxes(below, above);
      auto speed = select(sound, face.left.speed, safe.speed);
      face = {{select(sound, face.left.flux, safe.left), speed},
              {select(sound, face.right.flux, safe.right), speed},
              !sound};
    }
    return face;
  }
};

}  // namespace sharpwave
