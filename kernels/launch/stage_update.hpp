// What a stage does to a cell once its faces are solved: it adds up the directions, makes the
// Runge-Kutta update, and checks the result. A traversal of the grid calls this for every cell.
#pragma once

#include "kernels/launch/launch.hpp"
#include "kernels/launch/stage.hpp"
#include "kernels/methods/rest.hpp"
#include "kernels/numbers/fixed.hpp"
#include "kernels/riemann/line.hpp"
#include "kernels/riemann/sink.hpp"

namespace sharpwave {

template <class EquationType, class MethodType, class Real, Fact Capacity, Fact Source,
          Fact FixedFlux>
struct StageUpdate {
  using Eq = EquationType;
  using Method = MethodType;
  using Rules = typename Eq::CellRules;
  static constexpr int dimension = Eq::dimension;

  Eq equation;
  Method method;
  StageOf<Scalar<Real>> stage;

  struct Outcome {
    Change<Real, num_variables<Eq>> total;
    Mask<Real> is_valid;
  };

  SHARPWAVE_INLINE bool sweeps(int axis) const {
    return axis < dimension && (!Method::splits_dimensions || stage.axis == axis);
  }

  SHARPWAVE_INLINE bool has_capacity() const { return holds<Capacity>(stage.has_capacity); }

  SHARPWAVE_INLINE Sweep<Real> sweep(int axis) const {
    return {stage.geometry.inverse_spacing(axis),
            stage.geometry.celerity_share(axis),
            stage.dt,
            has_capacity(),
            stage.top_speed,
            stage.own_gain,
            stage.earlier_gain,
            stage.faint[0]};
  }

  /// The line along an axis through the first cell of a row, or through the cell `ahead` of that.
  template <int Axis>
  SHARPWAVE_INLINE Line<Eq, Real, Axis> line(Index3 row, int ahead = 0) const {
    row[Axis] += ahead;
    return {stage.from, stage.material, row};
  }

  /// Solves the face below cell 0 of a line, whose index in the block is `cell`.
  template <int Axis, class Cells, class States>
  SHARPWAVE_INLINE auto solve_face(const Cells& cells, const Index3& cell,
                                   const States& states) const {
    auto solved = method.face(facing<Axis>(equation), cells, states, sweep(Axis));
    if constexpr (FixedFlux != Fact::no) {
      if (SHARPWAVE_RARELY(meets_fixed_side<Axis>(cell, 0) || meets_fixed_side<Axis>(cell, 1))) {
        auto fixed = fixed_fluxes<Axis>(cell);
        const auto& rotated = facing<Axis>(equation);
        method.fix_fluxes(rotated, cells.afresh(), -1, fixed, sweep(Axis), solved.left);
        method.fix_fluxes(rotated, cells.afresh(), 0, fixed, sweep(Axis), solved.right);
      }
    }
    return solved;
  }

  /// Stores the new state of cell 0 of a line along x, whose index there is i. lower() and upper()
  /// are the parts that it gets from its faces in x, and along(axis) is the change from those in y
  /// or z.
  template <class Cells, class Lower, class Upper, class Along>
  SHARPWAVE_INLINE Outcome advance(const Cells& cells, int i, const Lower& lower,
                                   const Upper& upper, const Along& along) const {
    constexpr int n = num_variables<Eq>;
    const Offset first = cells.address() - stage.numbers_of(stage.from.values);
    const auto at = [&](int v) { return first + v * stage.from.layout.pitch; };
    auto state = cells.whole_state();
    Change<Real, n> total = total_change(cells, i, lower, upper, along);
    Rules::adjust_change(equation, cells, total);
    const bool adds_sources = !Method::splits_dimensions || stage.axis == source_only;
    if constexpr (HasSource<Eq>) {
      if (adds_sources) total.residual = total.residual - equation.source(state, x_of(i));
    }
    const bool is_forced = holds<Source>(stage.has_source) && adds_sources &&
                           stage.source.acts_at(first, is_single<Real>);
    auto source = zeros<Real, n>();
    if (is_forced) {
      SHARPWAVE_UNROLL
      for (int v = 0; v < n; ++v) {
        if (stage.source.acts_on(v)) source[v] = load<Real>(stage.numbers_of(stage.to) + at(v));
      }
      total.residual = total.residual - source;
    }
    if (has_capacity()) {
      const Real inverse_capacity = 1.0 / cells.capacity(0);
      total = {inverse_capacity * total.residual, inverse_capacity * total.cfl_rate};
      source = inverse_capacity * source;
    }

    Vec<Real, n> euler;
    SHARPWAVE_UNROLL
    for (int v = 0; v < n; ++v)
      euler[v] = stochastic_sum(state.q[v], -stage.dt, total.residual[v], stage.rounding[0]);
    Rules::adjust_euler_step(
        equation, cells, sweep(0), [&](int axis) { return sweeps(axis); }, euler);
    state.q = euler;
    if (is_forced) Rules::limit_sink(equation, stage.dt * source, state);
    if (SHARPWAVE_RARELY(stage.blends)) {
      SHARPWAVE_UNROLL
      for (int v = 0; v < n; ++v) state.q[v] = stage.blend(state.q[v], at(v));
    }
    Rules::adjust_new_state(state.q, stage.faint);
    SHARPWAVE_UNROLL
    for (int v = 0; v < n; ++v) store(stage.numbers_of(stage.to) + at(v), state.q[v]);

    return {total, all_of(is_valid(equation, state), total.cfl_rate <= largest_of<Real>)};
  }

  /// Adds a team's findings to the step's.
  template <class Shape>
  SHARPWAVE_INLINE void report(const Team<Shape>& team, const Real& rates, int safeguarded) const {
    Report& gathered = stage.report(0);
    team.offer_largest(largest_lane(rates), [&](Stored<Real> rate) { gathered.raise_rate(rate); });
    if (safeguarded > 0)
      Kokkos::atomic_add(&gathered.safeguarded, static_cast<Report::Word>(safeguarded));
  }

 private:
  /// For the lower side 0 or the upper side 1. Along x each lane has a face of its own.
  template <int Axis>
  SHARPWAVE_INLINE bool meets_fixed_side(const Index3& cell, int side) const {
    const int ahead = stage.fixed_faces[2 * Axis + side] - cell[Axis];
    return static_cast<unsigned>(ahead) < (Axis == 0 ? lanes<Real> : 1);
  }

  template <int Axis>
  SHARPWAVE_INLINE auto fixed_fluxes(const Index3& cell) const {
    const Field& field = stage.fixed_fluxes.of_axis[Axis];
    FixedFluxes<Real, num_face_variables<Eq>> fixed{};
    SHARPWAVE_UNROLL
    for (int v = 0; v < num_face_variables<Eq>; ++v) {
      fixed.values[v] = Real(NAN);
      for (const int side : {0, 1}) {
        if (!meets_fixed_side<Axis>(cell, side)) continue;
        const auto* from = field.at<Stored<Real>>(rotated(v, Eq::vector_variable, Axis),
                                                  SideField::place(Axis, side == 1, cell));
        const int lane = stage.fixed_faces[side] - cell[0];
        fixed.values[v] = Axis > 0
                              ? load<Real>(from)
                              : select(lanes_below<Real>(-lane, 1) && !lanes_below<Real>(-lane, 0),
                                       Real(*from), fixed.values[v]);
      }
    }
    return fixed;
  }

  SHARPWAVE_INLINE Real x_of(int i) const { return stage.geometry.template center_x<Real>(i); }

  template <class Cells, class Lower, class Upper, class Along>
  SHARPWAVE_INLINE auto total_change(const Cells& cells, int i, const Lower& lower,
                                     const Upper& upper, const Along& along) const {
    // Minus zero, because the compiler may drop its sum with any number.
    Change<Real, num_variables<Eq>> total{-1.0 * zeros<Real, num_variables<Eq>>(), Real(-0.0)};
    SHARPWAVE_UNROLL
    for (int axis = 0; axis < dimension; ++axis) {
      if (!sweeps(axis)) continue;
      auto change =
          axis == 0 ? method.cell(equation, cells, lower(), upper(), sweep(0)) : along(axis);
      SHARPWAVE_UNROLL
      for (int v = 0; v < num_face_variables<Eq>; ++v) {
        total.residual[rotated(v, Eq::vector_variable, axis)] += change.residual[v];
      }
      total.cfl_rate += change.cfl_rate;
    }
    if (sweeps(0)) {
      Rules::template add_to_sweep<Method::splits_dimensions>(equation, cells, lower, upper,
                                                              x_of(i), sweep(0), total.residual);
    }
    return total;
  }
};

}  // namespace sharpwave
