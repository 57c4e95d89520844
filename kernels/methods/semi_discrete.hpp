// The paper's semi-discrete wave-propagation scheme, in one direction:
//
//   κ_i dQ_i/dt = -(A⁺Δq_{i-1/2} + A⁻Δq_{i+1/2} + AΔq_i) / Δx.
//
// The total fluctuation AΔq_i = f(q^L_{i+1/2}) - f(q^R_{i-1/2}) has one term from each face, so a
// face hands its cells f(q^L) + A⁻Δq and f(q^R) - A⁺Δq, and a cell takes the difference. Where
// there is no flux, or a source inside the cell, the faces hand on their states as well.
#pragma once

#include "kernels/equations/gas/shock_sensor.hpp"
#include "kernels/equations/water/smooth_bed.hpp"
#include "kernels/methods/face_quadrature.hpp"
#include "kernels/methods/fallback.hpp"
#include "kernels/methods/inside_cell.hpp"
#include "kernels/reconstruction/edge_material.hpp"

namespace sharpwave {

template <class Real, int N>
struct SolvedFace {
  Face<Share<Real, N>, Real> face;
  Real fastest;
};

template <class Real, int N, class Solution>
SHARPWAVE_INLINE SolvedFace<Real, N> with_speeds(const Vec<Real, N>& left,
                                                 const Vec<Real, N>& right,
                                                 const Solution& solution,
                                                 const Sweep<Real>& sweep) {
  const Real speed = mul_add(sweep.sound_share, solution.sound, solution.flow);
  return {{{left, speed}, {right, speed}}, solution.flow + solution.sound};
}

/// Step 2 of the paper's algorithm: f(q^L) + A⁻Δq and f(q^R) - A⁺Δq.
template <class Eq, class Side, class Real, class... Hints>
SHARPWAVE_INLINE auto solve_face(const Eq& equation, const Side& left, const Side& right,
                                 const Sweep<Real>& sweep, [[maybe_unused]] const Hints&... hints) {
  if constexpr (has_middle_states<Eq>) {
    auto middle = equation.middle_states(left, right);
    return with_speeds(middle.left, middle.right, middle, sweep);
  } else if constexpr (has_face_flux<Eq>) {
    auto solution = equation.face_flux(left, right, hints...);
    return with_speeds(solution.flux, solution.flux, solution, sweep);
  } else if constexpr (!has_flux<Eq>) {
    auto solution = solve_riemann(equation, left, right);
    return with_speeds(solution.left_going, -1.0 * solution.right_going, solution, sweep);
  } else {
    // The fluxes come first, so that the solver can reuse their divisions.
    auto flux_left = equation.flux(left);
    auto flux_right = equation.flux(right);
    if constexpr (has_dissipation<Eq>) {
      auto solution = equation.dissipation(left, right);
      auto flux = centred(flux_left, flux_right, solution).flux;
      if constexpr (has_uneven_source<Eq>) {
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
}

/// See kernels/equations/gas/shock_sensor.hpp. A shock that lies along the line also gets no slopes
/// along it, or WENO would leave short ripples on a slow one undamped.
template <class Eq, class Line, class Side, class Damps>
SHARPWAVE_SELDOM auto solve_damped(Eq equation, Line line, Side left, Side right,
                                   SweepAlong<Line> sweep, Damps damps) {
  auto flattens = damps && has_even_density(line);
  return solve_face(equation, select(flattens, line.state(-1), left),
                    select(flattens, line.state(0), right), sweep, damps);
}

template <class Eq, class Line, class Side>
SHARPWAVE_INLINE auto solve_beside_shocks(const Eq& equation, const Line& line, const Side& left,
                                          const Side& right, const SweepAlong<Line>& sweep) {
  auto damps = equation.needs_damping(line);
  if (SHARPWAVE_RARELY(any(damps)))
    return solve_damped(equation, line.afresh(), left, right, sweep, damps);
  return solve_face(equation, left, right, sweep);
}

template <class Reconstruction>
constexpr bool reconstructs_bed = false;
template <class Weno>
inline constexpr bool reconstructs_bed<SmoothBed<Weno>> = true;

template <class Reconstruction, bool Multidimensional = false>
struct SemiDiscrete {
  static constexpr int reach = Reconstruction::reach;
  static constexpr int first = Reconstruction::first;
  static constexpr int last = Reconstruction::last;
  static constexpr bool prepares_faces = Reconstruction::prepares_faces;
  static constexpr bool has_costly_states = Reconstruction::has_costly_states;
  static constexpr bool has_linear_states = tries_linear_states<Reconstruction>;
  static constexpr bool splits_dimensions = false;
  /// Whether the cells on both sides of a face get the same part.
  template <class Eq>
  static constexpr bool has_one_part = has_dissipation<Eq>&& has_flux<Eq> &&
                                       !has_uneven_source<Eq> && !reconstructs_bed<Reconstruction>;
  Reconstruction reconstruction;

  template <class Part, class Side>
  struct WithEdge {
    Part share;
    Side edge;
  };

  template <class Eq, class Line>
  SHARPWAVE_INLINE auto prepare(const Eq& equation, const Line& line) const {
    return reconstruction.prepare(equation, line);
  }

  /// Step 1, at the face between cells -1 and 0 of the line.
  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto states(const Eq& equation, const Line& line, const Records& records) const {
    return reconstruction.states(equation, line, records);
  }

  /// With hybrid weights, the part of that which serves where the data are smooth.
  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto linear_states(const Eq& equation, const Line& line,
                                      const Records& records) const {
    return reconstruction.linear_states(equation, line, records);
  }

  /// Step 2, from the `values` of step 1.
  template <class Eq, class Line, class Values>
  SHARPWAVE_INLINE auto face(const Eq& equation, const Line& line, const Values& values,
                             const SweepAlong<Line>& sweep) const {
    using Real = typename Line::Real;
    using Side = FaceState<Eq, Real>;
    constexpr bool reconstructs_material = std::is_same_v<decltype(values.left), Side>;
    Side left;
    Side right;
    if constexpr (reconstructs_material) {
      left = values.left;
      right = values.right;
    } else {
      left = {values.left, edge_material<Eq>(line, -1, 0.5)};
      right = {values.right, edge_material<Eq>(line, 0, -0.5)};
    }
    if constexpr (Eq::has_sloping_material) {
      left = select(is_in_a_thin_layer(line, -1), line.state(-1), left);
      right = select(is_in_a_thin_layer(line, 0), line.state(0), right);
    }

    auto shares = guarded_face(equation, line, left, right, sweep);
    if constexpr (Eq::has_face_velocities) {  // u q_x = (u q)_x - q u_x
      shares.left.flux = shares.left.flux - equation.flux(line.face_state(-1));
      shares.right.flux = shares.right.flux - equation.flux(line.face_state(0));
    }
    if constexpr (has_flux<Eq> && !reconstructs_material) {
      return shares;
    } else {
      return Face<WithEdge<decltype(shares.left), Side>, Real>{
          {shares.left, left}, {shares.right, right}, shares.safeguarded};
    }
  }

  /// Steps 3 and 4, in cell 0 of the line.
  template <class Eq, class Line, class Real, int N>
  SHARPWAVE_INLINE auto cell([[maybe_unused]] const Eq& equation, [[maybe_unused]] const Line& line,
                             const Share<Real, N>& lower, const Share<Real, N>& upper,
                             const SweepAlong<Line>& sweep) const {
    auto change = difference(lower, upper, sweep);
    if constexpr (has_middle_states<Eq>) {
      change.loss = equation.flux(FaceState<Eq, Real>{change.loss, line.material(0)});
    }
    return with_bed_quadrature(equation, line, change, sweep);
  }

  template <class Eq, class Line, class Part, class Side>
  SHARPWAVE_INLINE auto cell(const Eq& equation, const Line& line,
                             const WithEdge<Part, Side>& lower, const WithEdge<Part, Side>& upper,
                             const SweepAlong<Line>& sweep) const {
    auto change = difference(lower.share, upper.share, sweep);
    change.loss =
        change.loss + sweep.inverse_spacing * inside_cell(equation, line, lower.edge, upper.edge);
    return with_bed_quadrature(equation, line, change, sweep);
  }

 private:
  template <class Eq, class Line, class Change>
  static SHARPWAVE_INLINE Change
  with_bed_quadrature([[maybe_unused]] const Eq& equation, [[maybe_unused]] const Line& line,
                      Change change, [[maybe_unused]] const SweepAlong<Line>& sweep) {
    if constexpr (Multidimensional && has_bed_source<Eq>) {
      if (!equation.is_flat)
        change.loss = change.loss + sweep.inverse_spacing * bed_quadrature(equation, line);
    }
    return change;
  }

  template <class Eq, class Line, class Side>
  static SHARPWAVE_INLINE auto solve(const Eq& equation, [[maybe_unused]] const Line& line,
                                     const Side& left, const Side& right,
                                     const SweepAlong<Line>& sweep) {
    auto solved = [&] {
      if constexpr (Eq::steadies_shocks) {
        return solve_beside_shocks(equation, line, left, right, sweep);
      } else {
        return solve_face(equation, evaluated(equation, left), evaluated(equation, right), sweep);
      }
    }();
    if constexpr (Multidimensional) {
      auto correction = face_quadrature(equation, line, left, right);
      solved.face.left.flux = solved.face.left.flux + correction;
      solved.face.right.flux = solved.face.right.flux + correction;
    }
    return solved;
  }

  /// See kernels/riemann/safeguard.hpp. Where it acts, `left` and `right` become the cell averages.
  template <class Eq, class Line, class Side>
  static SHARPWAVE_INLINE auto guarded_face(const Eq& equation, const Line& line, Side& left,
                                            Side& right, const SweepAlong<Line>& sweep) {
    if constexpr (!has_safe_fluxes<Eq>) {
      return solve(equation, line, left, right, sweep).face;
    } else {
      auto trusted = equation.trusts(line.state(-1), left, sweep.top_speed) &&
                     equation.trusts(line.state(0), right, sweep.top_speed) &&
                     is_deep(equation, line);
      auto solved = solve(equation, line, left, right, sweep);
      auto face = solved.face;
      auto fastest = solved.fastest;
      // With no sound, as in dust, all speeds may vanish at a face; the step is short all the same.
      if constexpr (!Eq::knows_waves) fastest = max(fastest, 0.1 * sweep.top_speed);
      auto sound =
          trusted && spares_both_cells(equation, line, face.left.flux, face.right.flux, fastest);
      if (SHARPWAVE_RARELY(!all(sound))) {
        auto safe = fallback_fluxes(equation, line.afresh(), sweep, 1.0);
        auto speed = select(sound, face.left.speed, safe.speed);
        // Between two dry cells nothing moves, and nothing is counted.
        face = {{select(sound, face.left.flux, safe.left), speed},
                {select(sound, face.right.flux, safe.right), speed},
                !sound && safe.speed > 0.0};
        left = select(sound, left, line.afresh().state(-1));
        right = select(sound, right, line.afresh().state(0));
      }
      return face;
    }
  }
};

}  // namespace sharpwave
