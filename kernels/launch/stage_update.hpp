// What a stage does to a cell once its faces are solved: it adds up the directions, makes the
// Runge-Kutta update, and checks the result. A traversal of the grid calls this for every cell.
#pragma once

#include "kernels/equations/water/manning.hpp"
#include "kernels/equations/water/radial.hpp"
#include "kernels/launch/launch.hpp"
#include "kernels/launch/stage.hpp"
#include "kernels/methods/rest.hpp"
#include "kernels/numbers/fixed.hpp"

namespace sharpwave {

template <class EquationType, class MethodType, class Real, Fact Capacity, Fact Source,
          Fact Friction>
struct StageUpdate {
  using Eq = EquationType;
  using Method = MethodType;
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

  SHARPWAVE_INLINE bool has_friction() const { return holds<Friction>(stage.has_friction); }

  SHARPWAVE_INLINE Sweep<Real> sweep(int axis) const {
    return {stage.inverse_spacing[axis],
            stage.sound_share[axis],
            stage.dt,
            has_capacity(),
            stage.top_speed,
            stage.own_gain,
            stage.earlier_gain,
            stage.film};
  }

  /// The line along an axis through the first cell of a row, or through the cell `ahead` of that.
  template <int Axis>
  SHARPWAVE_INLINE Line<Eq, Real, Axis> line(Index3 row, int ahead = 0) const {
    row[Axis] += ahead;
    return {stage.from, stage.material, row};
  }

  /// Stores the new state of cell i of a row. lower() and upper() are the parts that it gets from
  /// its faces in x, and along(axis) is the change from those in y or z.
  template <class Lower, class Upper, class Along>
  SHARPWAVE_INLINE Outcome advance(const Index3& row, int i, const Lower& lower, const Upper& upper,
                                   const Along& along) const {
    constexpr int n = num_variables<Eq>;
    const Index3 cell{row[0] + i, row[1], row[2]};
    auto state = load_state<Eq, Real>(stage.from, stage.material, cell);
    Change<Real, n> total = total_change(row, i, lower, upper, along);
    if (!Method::splits_dimensions || stage.axis == source_only) {
      if constexpr (has_source<Eq>) total.loss = total.loss - equation.source(state, x_of(cell[0]));
      if (holds<Source>(stage.has_source))
        total.loss = total.loss - load_cell<Real, n>({stage.to, stage.from.layout}, cell);
    }
    if (has_capacity()) {
      const Real inverse_capacity = 1.0 / line<0>(row).moved(i).capacity(0);
      total = {inverse_capacity * total.loss, inverse_capacity * total.rate};
    }

    hold_still_water(equation, state, total);

    Vec<Real, n> euler;
    SHARPWAVE_UNROLL
    for (int v = 0; v < n; ++v)
      euler[v] = unbiased_sum(state.q[v], -stage.dt, total.loss[v], stage.rounding[0]);
    if constexpr (Eq::is_water) {
      if (has_friction()) euler = slowed(line<0>(row).moved(i), euler);
    }
    const auto at = [&](int v) { return stage.from.layout.offset(v, cell); };
    state.q = euler;
    if (SHARPWAVE_RARELY(stage.blends)) {
      SHARPWAVE_UNROLL
      for (int v = 0; v < n; ++v) state.q[v] = stage.blend(euler[v], at(v));
    }
    drop_faint_trace<Eq>(state.q, stage.faint);
    SHARPWAVE_UNROLL
    for (int v = 0; v < n; ++v) store(stage.numbers_of(stage.to) + at(v), state.q[v]);

    return {total, is_valid(equation, state) && total.rate <= largest_of<Real>};
  }

  /// Whether the faces above a row lie on a side in y that gives the discharge.
  SHARPWAVE_INLINE bool meets_discharge_in_y([[maybe_unused]] const Index3& row,
                                             [[maybe_unused]] const Box& tile) const {
    return Eq::is_water && ((row[1] == -1 && stage.discharge_cells[2] == 0) ||
                            (row[1] >= tile.begin[1] && row[1] == stage.discharge_cells[3]));
  }

  /// If so, this puts that into the part for the cell above the face, or into the change of the
  /// cell below it.
  template <class Part, class ChangeInY>
  SHARPWAVE_INLINE void impose_discharge_in_y([[maybe_unused]] const Index3& row,
                                              [[maybe_unused]] int i, [[maybe_unused]] Part& above,
                                              [[maybe_unused]] ChangeInY& below) const {
    if constexpr (Eq::is_water) {
      const Real exact = discharge_of(line<1>(row, 1).moved(i), row[1] < 0 ? -1 : 0, 0);
      if (row[1] < 0) {
        mass_flux_in(above) = exact;
      } else {
        below.loss[0] += stage.inverse_spacing[1] * (exact - mass_flux_in(above));
      }
    }
  }

  /// Adds a team's findings to the step's.
  template <class Shape>
  SHARPWAVE_INLINE void report(const Team<Shape>& team, const Real& rates, int safeguarded) const {
    const Stored<Real> rate = team.largest(largest_lane(rates));
    Report& gathered = stage.report(0);
    if (team.rank() == 0) gathered.raise_rate(rate);
    if (safeguarded > 0)
      Kokkos::atomic_add(&gathered.safeguarded, static_cast<Report::Word>(safeguarded));
  }

 private:
  /// What a part holds as its flux of mass if that flux is the discharge of cell `ghost` of a line.
  /// The classic scheme's parts leave out the flux of their own cell.
  template <class Cells>
  static SHARPWAVE_INLINE Real discharge_of(const Cells& cells, int ghost, int own) {
    const Real flux = cells.variable(Eq::hu, ghost);
    return Method::splits_dimensions ? flux - cells.variable(Eq::hu, own) : flux;
  }

  /// The part that cell i of a row gets from its face `Towards` -1 or 1 in x, with the exact
  /// discharge if that face is on a side which gives one. The Riemann problem with a ghost cell
  /// would leak.
  template <int Towards, class Part>
  SHARPWAVE_INLINE Part imposed(Part part, [[maybe_unused]] const Index3& row,
                                [[maybe_unused]] int i) const {
    if constexpr (Eq::is_water) {
      const int edge = stage.discharge_cells[Towards > 0 ? 1 : 0];
      if (!SHARPWAVE_RARELY(edge >= 0)) return part;
      mass_flux_in(part) =
          select(abs(lane_indices<Real>(row[0] + i - edge)) <= 0.0,
                 discharge_of(line<0>(row).moved(i), Towards, 0), mass_flux_in(part));
    }
    return part;
  }

  SHARPWAVE_INLINE Real x_of(int i) const {
    return stage.x_lower + (lane_indices<Real>(stage.x_offset + i) + 0.5) * stage.x_spacing;
  }

  /// A split sweep slows only the component that it drives, so that the two balance in it.
  template <class Cells, class Variables>
  SHARPWAVE_INLINE Variables slowed(const Cells& cells, const Variables& euler) const {
    const Real n = cells.material_field(num_materials<Eq> + (has_capacity() ? 1 : 0), 0);
    Real strength = equation.gravity * stage.dt * square(n);
    if (has_capacity()) strength = strength / cells.capacity(0);
    auto result = with_manning_friction(cells.q(0), euler, strength);
    SHARPWAVE_UNROLL
    for (int axis = 0; axis < dimension; ++axis) {
      if (!sweeps(axis)) result[1 + axis] = euler[1 + axis];
    }
    return result;
  }

  template <class Lower, class Upper, class Along>
  SHARPWAVE_INLINE auto total_change(const Index3& row, int i, const Lower& from_lower,
                                     const Upper& from_upper, const Along& along) const {
    const auto lower = [&] { return imposed<-1>(from_lower(), row, i); };
    const auto upper = [&] { return imposed<1>(from_upper(), row, i); };
    // Minus zero, because the compiler may drop its sum with any number.
    Change<Real, num_variables<Eq>> total{-1.0 * zeros<Real, num_variables<Eq>>(), Real(-0.0)};
    SHARPWAVE_UNROLL
    for (int axis = 0; axis < dimension; ++axis) {
      if (!sweeps(axis)) continue;
      auto change = axis == 0
                        ? method.cell(equation, line<0>(row).moved(i), lower(), upper(), sweep(0))
                        : along(axis);
      SHARPWAVE_UNROLL
      for (int v = 0; v < num_face_variables<Eq>; ++v) {
        total.loss[turned(v, Eq::vector_variable, axis)] += change.loss[v];
      }
      total.rate += change.rate;
    }
    if constexpr (Eq::is_water && dimension == 1) {
      if (equation.radial && sweeps(0)) {
        total.loss = total.loss + radial_loss<Method::splits_dimensions>(
                                      equation, line<0>(row).moved(i), lower(), upper(),
                                      x_of(row[0] + i), sweep(0));
      }
    }
    return total;
  }
};

}  // namespace sharpwave
