// The fused stage kernel: reconstruction, Riemann solves, total fluctuations, the Runge-Kutta
// update and the checks of speed and validity, in one pass over the state.
//
// A team owns a strip in x and marches through its rows. Every direction goes through the same
// three calls to the method: prepare, face and cell. Along x their results pass between lanes
// through scratch rows. Along y and z each lane carries them on to its next cell, in a ring.
#pragma once

#include "kernels/equations/manning.hpp"
#include "kernels/machine/fixed.hpp"
#include "kernels/machine/launch.hpp"
#include "kernels/machine/scratch.hpp"
#include "kernels/machine/tile_queue.hpp"
#include "kernels/methods/radial.hpp"
#include "kernels/methods/rest.hpp"
#include "kernels/stage.hpp"

namespace sharpwave {

template <class Eq, class Method, class Shape, Fact Capacity, Fact Source, Fact Friction>
struct StageKernel {
  using Real = typename Shape::Real;
  using Scratch = StageScratch<Eq, Method, Shape>;
  static constexpr int dimension = Eq::dimension;
  static constexpr int width = lanes<Real>;
  /// A GPU's teams have a tile or two each, and would gain little by leaving parts out.
  static constexpr bool skips = Team<Shape>::alone;

  Eq equation;
  Method method;
  StageOf<Scalar<Real>> stage;
  Tiling tiling;
  Borrowed<double> pool;
  int pool_doubles;  // of each team
  TileClaims claims;

  /// One thread's place in its tile, and its findings so far.
  struct Work {
    const Team<Shape>& team;
    Scratch scratch;
    Box tile;
    Real rate;
    int safeguarded;

    SHARPWAVE_INLINE int first() const { return team.rank() * width; }
    SHARPWAVE_INLINE int step() const { return team.size() * width; }
    SHARPWAVE_INLINE int cells() const { return tile.end[0] - tile.begin[0]; }
    SHARPWAVE_INLINE int strip() const { return divide_up(cells(), width) * width; }
    /// The lanes, from position i of the strip on, that hold cells and not padding.
    SHARPWAVE_INLINE Mask<Real> inside(int i) const { return lanes_below<Real>(i, cells()); }
  };

  /// Places in a CPU's row that need more work. In a loop of its own, that leaves the few registers
  /// to the usual path.
  struct PackList {
    static constexpr int most = Team<Shape>::alone ? Scratch::pitch / width + 1 : 1;
    int count = 0;
    int at[most];
    SHARPWAVE_INLINE PackList() {}  // NOLINT(modernize-use-equals-default): `at` is left unset
    SHARPWAVE_INLINE void add(int i) { at[count++] = i; }
  };

  SHARPWAVE_KERNEL void operator()(const Team<Shape>& team) const {
    [[maybe_unused]] const FlushSubnormals flush{};
    // A local copy tells the compiler that stores to the fields cannot change these parameters.
    // A GPU has them in constant memory, and a copy would only cost it registers.
    std::conditional_t<(width > 1), const StageKernel, const StageKernel&> kernel = *this;
    double* own_pool = pool.data() + Offset{team.number} * pool_doubles;
    Work work{team, Scratch(team.shared, own_pool), {}, Real(0.0), 0};
    TileQueue<Shape> queue(tiling, team, claims, stage.activity.has_sleepers);
    for (int n = queue.next(); n >= 0; n = queue.next()) {
      const auto run = [&](const Box& box) {
        work.tile = box;
        kernel.run_tile(work);
      };
      if constexpr (skips) {
        kernel.stage.activity.for_awake_boxes(tiling.tile(n), run);
      } else {
        run(tiling.tile(n));
      }
    }
    report(work);
  }

  SHARPWAVE_INLINE bool sweeps(int axis) const {
    return axis < dimension && (!Method::splits_dimensions || stage.axis == axis);
  }

  SHARPWAVE_INLINE bool has_capacity() const { return holds<Capacity>(stage.has_capacity); }

  static SHARPWAVE_INLINE bool starts_cache_line(int i) {
    return i % alignment_of(is_single<Real>) == 0;
  }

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

  SHARPWAVE_INLINE void run_tile(Work& work) const {
    const Box& tile = work.tile;
    // A march starts early, to fill its ring and to solve the face below its first cell.
    for (int k = tile.begin[2] - (sweeps(2) ? Scratch::depth : 0); k < tile.end[2]; ++k) {
      for (int j = tile.begin[1] - (sweeps(1) ? Scratch::depth : 0); j < tile.end[1]; ++j) {
        const Index3 row{tile.begin[0], j, k};
        const bool y_inside = j >= tile.begin[1];
        const bool z_inside = k >= tile.begin[2];
        if constexpr (dimension >= 2) {
          if (sweeps(1) && z_inside) march<1>(work, row, 0);
        }
        if constexpr (dimension == 3) {
          if (sweeps(2) && y_inside) march<2>(work, row, 1 + j - tile.begin[1]);
        }
        if (y_inside && z_inside) {
          if (sweeps(0)) solve_x_faces(work, row);
          update(work, row);
        }
      }
    }
  }

  /// Solves the faces above a row along y or z, and leaves that direction's change in scratch.
  /// No lane reads what another wrote, so there is no barrier.
  template <int Axis>
  SHARPWAVE_INLINE void march(Work& work, const Index3& row, int ring_number) const {
    const int done = row[Axis] - work.tile.begin[Axis];
    typename Scratch::Ring ring{work.scratch.ring(ring_number),
                                (done + Scratch::depth) % Scratch::depth, 0};
    auto newest = ring.row(Method::last);
    // The last axis meets a row first. Each loop fetches a part of the next, to spread the load.
    constexpr bool leads = Axis == dimension - 1;
    auto next = line<Axis>(row, Method::reach + 1);
    for (int i = work.first(); i < work.strip(); i += work.step()) {
      if (leads && starts_cache_line(i)) next.moved(i).prefetch_variables();
      newest.put(
          i, method.prepare(facing<Axis>(equation), line<Axis>(row, 1 + Method::last).moved(i)));
    }
    if (done < -1) return;

    const auto ring_at = [&](int i) {
      ring.position = i;
      return ring;
    };
    find_states(work, work.strip(), facing<Axis>(equation), line<Axis>(row, 1), ring_at);

    auto carried = work.scratch.carried(ring_number);
    for (int i = work.first(); i < work.strip(); i += work.step()) {
      if (leads && starts_cache_line(i)) next.moved(i).prefetch_material();
      auto upper = face(work, i, facing<Axis>(equation), line<Axis>(row, 1), ring_at, sweep(Axis));
      if (done >= 0) {
        work.scratch.changes(Axis).put(
            i, method.cell(facing<Axis>(equation), line<Axis>(row).moved(i), carried.get(i),
                           upper.left, sweep(Axis)));
        if (SHARPWAVE_RARELY(any(upper.safeguarded)))
          count_safeguarded(work, row, i, upper.safeguarded);
      }
      carried.put(i, upper.right);
    }
    if constexpr (Eq::is_water) impose_discharge_in_y(work, row);
  }

  /// For the cells from position i of a row on. A patch that adds to the count cannot sleep.
  SHARPWAVE_INLINE void count_safeguarded(Work& work, const Index3& row, int i,
                                          const Mask<Real>& faces) const {
    const int count =
        static_cast<int>(sum_of_lanes(select(faces && work.inside(i), Real(1.0), Real(0.0))));
    work.safeguarded += count;
    if constexpr (skips) {
      if (stage.activity.settled == nullptr || count == 0) return;
      for (const int x : {row[0] + (i > 0 ? i : 0), row[0] + i + width - 1})
        stage.activity.add_settled(stage.activity.patch_of({x, row[1], row[2]}), -1);
    }
  }

  /// Keeps the states at `count` faces of a row, if they have a loop of their own.
  template <class Turned, class Cells, class RecordsAt>
  SHARPWAVE_INLINE void find_states([[maybe_unused]] const Work& work, [[maybe_unused]] int count,
                                    [[maybe_unused]] const Turned& turned,
                                    [[maybe_unused]] const Cells& cells,
                                    [[maybe_unused]] const RecordsAt& records) const {
    if constexpr (Scratch::keeps_states) {
      const auto keep = [&](int i) {
        work.scratch.states().put(i, method.states(turned, cells.moved(i), records(i)));
      };
      if constexpr (Method::has_linear_states) {
        PackList rough;
        for (int n = 0; n < count; n += width) {
          const int i = pack_start(n, count);
          auto linear = method.linear_states(turned, cells.moved(i), records(i));
          work.scratch.states().put(i, linear.values);
          if (!all(linear.is_smooth)) rough.add(i);
        }
        for (int k = 0; k < rough.count; ++k) keep(rough.at[k]);
      } else {
        for (int n = 0; n < count; n += width) keep(pack_start(n, count));
      }
    }
  }

  /// Solves face i of that row.
  template <class Turned, class Cells, class RecordsAt>
  SHARPWAVE_INLINE auto face([[maybe_unused]] const Work& work, int i, const Turned& turned,
                             const Cells& cells, [[maybe_unused]] const RecordsAt& records,
                             const Sweep<Real>& along) const {
    if constexpr (Scratch::keeps_states) {
      return method.face(turned, cells.moved(i), work.scratch.states().get(i), along);
    } else {
      return method.face(turned, cells.moved(i), method.states(turned, cells.moved(i), records(i)),
                         along);
    }
  }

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

  /// The same for the faces above a row, once they are solved: that loop has no register to spare.
  SHARPWAVE_INLINE void impose_discharge_in_y(Work& work, const Index3& row) const {
    const bool is_lower = row[1] == -1 && stage.discharge_cells[2] == 0;
    const bool is_upper = row[1] >= work.tile.begin[1] && row[1] == stage.discharge_cells[3];
    if (!SHARPWAVE_RARELY(is_lower || is_upper)) return;
    for (int i = work.first(); i < work.strip(); i += work.step()) {
      auto above = work.scratch.carried(0).get(i);
      const Real exact = discharge_of(line<1>(row, 1).moved(i), is_lower ? -1 : 0, 0);
      if (is_lower) {
        mass_flux_in(above) = exact;
        work.scratch.carried(0).put(i, above);
      } else {
        auto change = work.scratch.changes(1).get(i);
        change.loss[0] += stage.inverse_spacing[1] * (exact - mass_flux_in(above));
        work.scratch.changes(1).put(i, change);
      }
    }
  }

  /// A row has more faces and records than cells. The last pack of a loop over them is moved back
  /// to end with them, and repeats some lanes' work exactly.
  static SHARPWAVE_INLINE int pack_start(int n, int count) {
    return n + width <= count ? n : count - width;
  }

  SHARPWAVE_INLINE void prepare_x(Work& work, const Index3& row) const {
    const int count = work.strip() + Scratch::depth;
    if constexpr (Scratch::keeps_sides) {
      for (int n = work.first(); n <= count; n += work.step()) {
        const int i = pack_start(n, count + 1);
        work.scratch.sides().put(i,
                                 equation.evaluate(line<0>(row, Method::first).moved(i).state(-1)));
      }
      work.team.barrier();
    }
    auto records = work.scratch.records();
    for (int n = work.first(); n < count; n += work.step()) {
      const int i = pack_start(n, count);
      if (dimension > 1 && starts_cache_line(n)) {
        stage.template prefetch_for_update<num_variables<Eq>>(stage.from.layout.offset(0, row) + n);
      }
      if constexpr (Scratch::keeps_sides) {
        records.put(i,
                    method.prepare(equation, typename Scratch::Sides{work.scratch.sides(), i + 1}));
      } else {
        records.put(i, method.prepare(equation, line<0>(row, Method::first).moved(i)));
      }
    }
    work.team.barrier();
  }

  SHARPWAVE_INLINE void solve_x_faces(Work& work, const Index3& row) const {
    prepare_x(work, row);
    const int face_count = work.strip() + 1;
    const auto neighbours = [&](int i) {
      return typename Scratch::Neighbours{work.scratch.records(), i - Method::first};
    };
    find_states(work, face_count, equation, line<0>(row), neighbours);
    for (int n = work.first(); n < face_count; n += work.step()) {
      const int i = pack_start(n, face_count);
      auto solved = face(work, i, equation, line<0>(row), neighbours, sweep(0));
      work.scratch.left_parts().put(i, solved.left);
      if constexpr (Scratch::parts == 2) work.scratch.right_parts().put(i, solved.right);
      if (SHARPWAVE_RARELY(any(solved.safeguarded))) {
        // As in `march`, a face counts for the cell below it, once.
        auto is_new = !lanes_below<Real>(i, n > 0 ? n : 1);
        count_safeguarded(work, row, i - 1, solved.safeguarded && is_new);
      }
    }
    work.team.barrier();
  }

  /// Adds up the directions, and makes the stage's new state for one row.
  SHARPWAVE_INLINE void update(Work& work, const Index3& row) const {
    constexpr int n = num_variables<Eq>;
    PackList idle;
    Stored<Real> idle_rates[PackList::most];
    for (int i = work.first(); i < work.strip(); i += work.step()) {
      const Index3 cell{row[0] + i, row[1], row[2]};
      auto state = load_state<Eq, Real>(stage.from, stage.material, cell);
      Change<Real, n> total = total_change(work, row, i);
      if (!Method::splits_dimensions || stage.axis == source_only) {
        if constexpr (has_source<Eq>)
          total.loss = total.loss - equation.source(state, x_of(cell[0]));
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
        if (holds<Friction>(stage.has_friction)) euler = slowed(line<0>(row).moved(i), euler);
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

      auto valid = is_valid(equation, state) && total.rate <= largest_of<Real>;
      if (SHARPWAVE_RARELY(!all(valid) || i + width > work.cells())) {
        total.rate = select(work.inside(i), select(valid, total.rate, Real(HUGE_VAL)), Real(0.0));
      }
      work.rate = max(work.rate, total.rate);
      if constexpr (skips) {
        if (SHARPWAVE_RARELY(any(abs(total.loss[0]) <= 0.0)) &&
            all(!work.inside(i) || is_zero(total.loss))) {
          idle_rates[idle.count] = largest_lane(total.rate);
          idle.add(i);
        }
      }
    }
    if (stage.activity.settled == nullptr) return;
    for (int k = 0; k < idle.count; ++k) count_settled(work, row, idle.at[k], idle_rates[k]);
  }

  /// For a pack that has had no loss.
  SHARPWAVE_INLINE void count_settled(const Work& work, const Index3& row, int i,
                                      Stored<Real> rate) const {
    const Index3 cell{row[0] + i, row[1], row[2]};
    auto before = load_cell<Real, num_variables<Eq>>(stage.from, cell);
    auto after = load_state<Eq, Real>({stage.to, stage.from.layout}, stage.material, cell);
    if (!all(!work.inside(i) || is_settled(equation, before, after, stage.top_speed,
                                           holds<Friction>(stage.has_friction))))
      return;
    const Offset patch = stage.activity.patch_of(cell);
    stage.activity.add_settled(patch, i + width > work.cells() ? work.cells() - i : width);
    Report::raise(stage.activity.rate_bits[patch], rate);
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

  SHARPWAVE_INLINE auto total_change(const Work& work, const Index3& row, int i) const {
    const auto lower = [&] { return imposed<-1>(work.scratch.right_parts().get(i), row, i); };
    const auto upper = [&] { return imposed<1>(work.scratch.left_parts().get(i + 1), row, i); };
    // Minus zero, because the compiler may drop its sum with any number.
    Change<Real, num_variables<Eq>> total{-1.0 * zeros<Real, num_variables<Eq>>(), Real(-0.0)};
    SHARPWAVE_UNROLL
    for (int axis = 0; axis < dimension; ++axis) {
      if (!sweeps(axis)) continue;
      auto change = axis == 0
                        ? method.cell(equation, line<0>(row).moved(i), lower(), upper(), sweep(0))
                        : work.scratch.changes(axis).get(i);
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

  SHARPWAVE_INLINE void report(const Work& work) const {
    const Stored<Real> rate = work.team.largest(largest_lane(work.rate));
    Report& gathered = stage.report(0);
    if (work.team.rank() == 0) gathered.raise_rate(rate);
    if (work.safeguarded > 0) {
      Kokkos::atomic_add(&gathered.safeguarded, static_cast<Report::Word>(work.safeguarded));
    }
  }
};

}  // namespace sharpwave
