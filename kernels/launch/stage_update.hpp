// What a stage does to a cell once its faces are solved: it adds up the directions, makes the
// Runge-Kutta update, and checks the result. A traversal of the grid calls this for every cell.
#pragma once

#include "kernels/launch/launch.hpp"
#include "kernels/launch/stage.hpp"
#include "kernels/methods/rest.hpp"
#include "kernels/numbers/fixed.hpp"
#include "kernels/riemann/line.hpp"

namespace sharpwave {

template <class EquationType, class MethodType, class Real, Fact Capacity, Fact Source>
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
    if (!Method::splits_dimensions || stage.axis == source_only) {
      if constexpr (HasSource<Eq>)
        total.residual = total.residual - equation.source(state, x_of(i));
      if (holds<Source>(stage.has_source)) {
        SHARPWAVE_UNROLL
        for (int v = 0; v < n; ++v)
          total.residual[v] = total.residual[v] - load<Real>(stage.numbers_of(stage.to) + at(v));
      }
    }
    if (has_capacity()) {
      const Real inverse_capacity = 1.0 / cells.capacity(0);
      total = {inverse_capacity * total.residual, inverse_capacity * total.cfl_rate};
    }

    Rules::adjust_change(equation, state, total);

    Vec<Real, n> euler;
    SHARPWAVE_UNROLL
    for (int v = 0; v < n; ++v)
      euler[v] = stochastic_sum(state.q[v], -stage.dt, total.residual[v], stage.rounding[0]);
    Rules::adjust_euler_step(
        equation, cells, sweep(0), [&](int axis) { return sweeps(axis); }, euler);
    state.q = euler;
    if (SHARPWAVE_RARELY(stage.blends)) {
      SHARPWAVE_UNROLL
      for (int v = 0; v < n; ++v) state.q[v] = stage.blend(euler[v], at(v));
    }
    Rules::adjust_new_state(state.q, stage.faint);
    SHARPWAVE_UNROLL
    for (int v = 0; v < n; ++v) store(stage.numbers_of(stage.to) + at(v), state.q[v]);

    return {total, all_of(is_valid(equation, state), total.cfl_rate <= largest_of<Real>)};
  }

  /// Whether the faces above a row lie on a side in y that imposes a flux.
  SHARPWAVE_INLINE bool meets_imposing_side_in_y(const Index3& row, const Box& tile) const {
    if constexpr (!Eq::SideRules::imposes_flux) return false;
    const bool is_inside = row[1] >= tile.begin[1];
    return row[1] == (is_inside ? stage.imposing_cells[3] : stage.imposing_cells[2] - 1);
  }

  /// If so, this puts that into the part for the cell above the face, or into the change of the
  /// cell below it.
  template <class Part, class ChangeInY>
  SHARPWAVE_INLINE void impose_flux_in_y(const Index3& row, int i, Part& above,
                                         ChangeInY& below) const {
    if constexpr (Eq::SideRules::imposes_flux) {
      const Real exact = imposed_flux(line<1>(row, 1).moved(i), row[1] < 0 ? -1 : 0, 0);
      if (row[1] < 0) {
        first_flux_in(above) = exact;
      } else {
        below.residual[0] += stage.geometry.inverse_spacing(1) * (exact - first_flux_in(above));
      }
    }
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
  /// What a part holds as its first flux if that is the flux of cell `ghost` of a line.
  /// The classic scheme's parts leave out the flux of their own cell.
  template <class Cells>
  static SHARPWAVE_INLINE Real imposed_flux(const Cells& cells, int ghost, int own) {
    const Real flux = Eq::SideRules::first_flux(cells, ghost);
    return Method::splits_dimensions ? flux - Eq::SideRules::first_flux(cells, own) : flux;
  }

  /// The part that cell i gets from its face `Towards` -1 or 1 in x, with the exact
  /// first flux if that face is on a side which imposes it. The Riemann problem with a ghost cell
  /// would leak.
  template <int Towards, class Part, class Cells>
  SHARPWAVE_INLINE Part imposed(Part part, const Cells& cells, int i) const {
    if constexpr (Eq::SideRules::imposes_flux) {
      const int edge = stage.imposing_cells[Towards > 0 ? 1 : 0];
      if (!SHARPWAVE_RARELY(static_cast<unsigned>(edge - i) < lanes<Real>)) return part;
      first_flux_in(part) =
          select(lanes_below<Real>(i - edge, 1) && !lanes_below<Real>(i - edge, 0),
                 imposed_flux(cells, Towards, 0), first_flux_in(part));
    }
    return part;
  }

  SHARPWAVE_INLINE Real x_of(int i) const { return stage.geometry.template center_x<Real>(i); }

  template <class Cells, class Lower, class Upper, class Along>
  SHARPWAVE_INLINE auto total_change(const Cells& cells, int i, const Lower& from_lower,
                                     const Upper& from_upper, const Along& along) const {
    const auto lower = [&] { return imposed<-1>(from_lower(), cells, i); };
    const auto upper = [&] { return imposed<1>(from_upper(), cells, i); };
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
