// The paper's semi-discrete wave-propagation scheme, in one direction:
//
//   κ_i dQ_i/dt = -(A⁺Δq_{i-1/2} + A⁻Δq_{i+1/2} + AΔq_i) / Δx.
//
// The total fluctuation AΔq_i = f(q^L_{i+1/2}) - f(q^R_{i-1/2}) has one term from each face, so a
// face hands its cells f(q^L) + A⁻Δq and f(q^R) - A⁺Δq, and a cell takes the difference. Where
// there is no flux, or a source inside the cell, the faces hand on their states as well.
#pragma once

#include "kernels/methods/face_quadrature.hpp"
#include "kernels/methods/fixed_fluxes.hpp"
#include "kernels/methods/inside_cell.hpp"
#include "kernels/reconstruction/edge_material.hpp"
#include "kernels/riemann/safeguard.hpp"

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
  const Real speed = mul_add(sweep.celerity_share, solution.sound, solution.flow);
  return {{{left, speed}, {right, speed}}, solution.flow + solution.sound};
}

/// Step 2 of the paper's algorithm: f(q^L) + A⁻Δq and f(q^R) - A⁺Δq.
template <class Eq, class Side, class Real, class... Hints>
SHARPWAVE_INLINE auto solve_face(const Eq& equation, const Side& left, const Side& right,
                                 const Sweep<Real>& sweep, const Hints&... hints) {
  if constexpr (HasMiddleStates<Eq>) {
    auto middle = equation.middle_states(left, right);
    return with_speeds(middle.left, middle.right, middle, sweep);
  } else if constexpr (HasFaceFlux<Eq>) {
    auto solution = equation.face_flux(left, right, hints...);
    return with_speeds(solution.flux, solution.flux, solution, sweep);
  } else if constexpr (!HasFlux<Eq>) {
    auto solution = solve_riemann(equation, left, right);
    return with_speeds(solution.left_going, -1.0 * solution.right_going, solution, sweep);
  } else {
    // The fluxes come first, so that the solver can reuse their divisions.
    auto flux_left = equation.flux(left);
    auto flux_right = equation.flux(right);
    if constexpr (HasDissipation<Eq>) {
      auto solution = equation.dissipation(left, right);
      auto flux = centred(flux_left, flux_right, solution).flux;
      if constexpr (HasUnevenSource<Eq>) {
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

/// The same, less a part of its own flux for each cell, which cancels between the cell's two faces.
template <class Eq, class Line, class Side>
SHARPWAVE_INLINE auto solve_gauged(const Eq& equation, const Line& line, const Side& left,
                                   const Side& right, const SweepAlong<Line>& sweep) {
  auto solution = solve_riemann(equation, left, right);
  auto below = equation.gauged_flux(left, line.state(-1)) + solution.left_going;
  auto above = equation.gauged_flux(right, line.state(0)) - solution.right_going;
  below[0] = above[0] = 0.5 * (below[0] + above[0]);  // to conserve the first variable
  return with_speeds(below, above, solution, sweep);
}

/// For the faces that the equation wants damped: see PlainFaces.
template <class Eq, class Line, class Side, class Damps>
SHARPWAVE_SELDOM auto solve_damped(Eq equation, Line line, Side left, Side right,
                                   SweepAlong<Line> sweep, Damps damps) {
  auto flattens = damps && Eq::FaceRules::needs_flattening(line);
  return solve_face(equation, select(flattens, line.state(-1), left),
                    select(flattens, line.state(0), right), sweep, damps);
}

template <class Eq, class Line, class Side>
SHARPWAVE_INLINE auto solve_with_damping(const Eq& equation, const Line& line, const Side& left,
                                         const Side& right, const SweepAlong<Line>& sweep) {
  auto damps = Eq::FaceRules::needs_damping(equation, line);
  if (SHARPWAVE_RARELY(any(damps)))
    return solve_damped(equation, line.afresh(), left, right, sweep, damps);
  return solve_face(equation, left, right, sweep);
}

/// Then the equation's SmoothSourceRules give the source between a cell's edges.
template <class Reconstruction>
constexpr bool reconstructs_material = requires {
  Reconstruction::reconstructs_material;
};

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
  static constexpr bool has_one_part =
      HasDissipation<Eq>&& HasFlux<Eq> && !HoldsJumps<Eq> && !reconstructs_material<Reconstruction>;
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
    Side left;
    Side right;
    if constexpr (reconstructs_material<Reconstruction>) {
      left = values.left;
      right = values.right;
    } else {
      left = {values.left, edge_material<Eq>(line, -1, 0.5)};
      right = {values.right, edge_material<Eq>(line, 0, -0.5)};
    }
    if constexpr (Eq::guards_thin_layers) {
      left = select(keeps_its_mean<Eq>(line, -1), line.state(-1), left);
      right = select(keeps_its_mean<Eq>(line, 0), line.state(0), right);
    }
    auto shares = guarded_face(equation, line, left, right, sweep);
    Eq::FaceRules::adjust_shares(equation, line, shares);
    if constexpr (HasFlux<Eq> && !reconstructs_material<Reconstruction>) {
      return shares;
    } else {
      return Face<WithEdge<decltype(shares.left), Side>, Real>{
          {shares.left, left}, {shares.right, right}, shares.safeguarded};
    }
  }

  /// In the part of that face for cell k of the line.
  template <class Eq, class Line, class Fixed, class Part>
  SHARPWAVE_INLINE void fix_fluxes(const Eq& equation, const Line& /*line*/, int /*k*/,
                                   const Fixed& fixed, const SweepAlong<Line>& /*sweep*/,
                                   Part& part) const {
    if constexpr (HasMiddleStates<Eq>) {
      part.flux = fixed.at_wall(part.flux);
    } else if constexpr (!HasFlux<Eq>) {
      fixed.replace(part.share.flux, fixed.flux_of(equation, part.edge));
    } else {
      fixed.replace(flux_in(part), zeros<typename Line::Real, num_face_variables<Eq>>());
    }
  }

  /// Steps 3 and 4, in cell 0 of the line.
  template <class Eq, class Line, class Real, int N>
  SHARPWAVE_INLINE auto cell(const Eq& equation, const Line& line, const Share<Real, N>& lower,
                             const Share<Real, N>& upper, const SweepAlong<Line>& sweep) const {
    auto change = difference(lower, upper, sweep);
    if constexpr (HasMiddleStates<Eq>) {
      change.residual = equation.flux(FaceState<Eq, Real>{change.residual, line.material(0)});
    }
    return with_source_quadrature(equation, line, change, sweep);
  }

  template <class Eq, class Line, class Part, class Side>
  SHARPWAVE_INLINE auto cell(const Eq& equation, const Line& line,
                             const WithEdge<Part, Side>& lower, const WithEdge<Part, Side>& upper,
                             const SweepAlong<Line>& sweep) const {
    auto change = difference(lower.share, upper.share, sweep);
    change.residual = change.residual +
                      sweep.inverse_spacing * inside_cell(equation, line, lower.edge, upper.edge);
    return with_source_quadrature(equation, line, change, sweep);
  }

 private:
  template <class Eq, class Line, class Change>
  static SHARPWAVE_INLINE Change with_source_quadrature(const Eq& equation, const Line& line,
                                                        Change change,
                                                        const SweepAlong<Line>& sweep) {
    if constexpr (Multidimensional && HasSmoothSource<Eq>)
      Eq::SmoothSourceRules::correct_cell(equation, line, sweep, change);
    return change;
  }

  template <class Eq, class Line, class Side>
  static SHARPWAVE_INLINE auto solve(const Eq& equation, const Line& line, const Side& left,
                                     const Side& right, const SweepAlong<Line>& sweep) {
    auto solved = [&] {
      if constexpr (Eq::FaceRules::damps_faces) {
        return solve_with_damping(equation, line, left, right, sweep);
      } else if constexpr (HasGaugedFlux<Eq>) {
        return solve_gauged(equation, line, left, right, sweep);
      } else {
        return solve_face(equation, evaluated(equation, left), evaluated(equation, right), sweep);
      }
    }();
    Eq::FaceRules::add_viscosity(equation, line, solved.face);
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
    if constexpr (!HasFallback<Eq>) {
      return solve(equation, line, left, right, sweep).face;
    } else {
      auto trusted = all_of(equation.trusts(line.state(-1), left, sweep.top_speed),
                            equation.trusts(line.state(0), right, sweep.top_speed),
                            Eq::FaceRules::trusts_stencil(equation, line));
      auto solved = solve(equation, line, left, right, sweep);
      auto face = solved.face;
      auto fastest = solved.fastest;
      // All speeds may vanish at a face; the step is short all the same.
      if constexpr (!Eq::knows_waves) fastest = max(fastest, 0.1 * sweep.top_speed);
      auto is_safe = all_of(
          trusted, keeps_both_admissible(equation, line, face.left.flux, face.right.flux, fastest));
      if (SHARPWAVE_RARELY(!all(is_safe))) {
        auto safe = Eq::FaceRules::fallback_fluxes(equation, line.afresh(), sweep, 1.0);
        if constexpr (HasGaugedFlux<Eq>) {
          const auto gauge = [&](const Side& cell) {
            return equation.flux(cell) - equation.gauged_flux(cell, cell);
          };
          safe.left = safe.left - gauge(line.afresh().state(-1));
          safe.right = safe.right - gauge(line.afresh().state(0));
        }
        auto speed = select(is_safe, face.left.speed, safe.speed);
        // Between two empty cells nothing moves, and nothing is counted.
        face = {{select(is_safe, face.left.flux, safe.left), speed},
                {select(is_safe, face.right.flux, safe.right), speed},
                !is_safe && safe.speed > 0.0};
        left = select(is_safe, left, line.afresh().state(-1));
        right = select(is_safe, right, line.afresh().state(0));
      }
      return face;
    }
  }
};

}  // namespace sharpwave
