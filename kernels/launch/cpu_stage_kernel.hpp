// The fused stage kernel of a CPU: reconstruction, Riemann solves, total fluctuations and the
// update of stage_update.hpp, in one pass over the state.
//
// A core owns a strip in x and marches through its rows. Every direction goes through the same
// three calls to the method: prepare, face and cell. Along x their results pass between lanes
// through scratch rows. Along y and z each lane carries them on to its next cell, in a ring.
#pragma once

#include "kernels/launch/cpu_scratch.hpp"
#include "kernels/launch/stage_update.hpp"
#include "kernels/launch/tile_queue.hpp"

namespace sharpwave {

template <class Update, class Shape>
struct CpuStageKernel : Update {
  using Eq = typename Update::Eq;
  using Method = typename Update::Method;
  using Real = typename Shape::Real;
  using Scratch = CpuScratch<Eq, Method, Shape>;
  using Update::dimension;
  using Update::equation;
  using Update::method;
  using Update::stage;
  using Update::sweep;
  using Update::sweeps;
  static constexpr int width = lanes<Real>;

  Tiling tiling;
  Borrowed<double> pool;
  int pool_doubles;  // of each core
  TileClaims claims;

  /// A core's place in its tile, and its findings so far.
  struct Work {
    Scratch scratch;
    Box tile;
    Real cfl_rate;
    int safeguarded;

    SHARPWAVE_INLINE int cells() const { return tile.end[0] - tile.begin[0]; }
    SHARPWAVE_INLINE int strip() const { return divide_up(cells(), width) * width; }
    /// The lanes, from position i of the strip on, that hold cells and not padding.
    SHARPWAVE_INLINE Mask<Real> inside(int i) const { return lanes_below<Real>(i, cells()); }
  };

  /// Places in a row that need more work. In a loop of its own, that leaves the few registers to
  /// the usual path.
  struct PackList {
    static constexpr int most = Scratch::pitch / width + 1;
    int count = 0;
    int at[most];
    SHARPWAVE_INLINE PackList() {}  // NOLINT(modernize-use-equals-default): `at` is left unset
    SHARPWAVE_INLINE void add(int i) { at[count++] = i; }
  };

  SHARPWAVE_KERNEL void operator()(const Team<Shape>& team) const {
    [[maybe_unused]] const FlushSubnormals flush{};
    // A local copy tells the compiler that stores to the fields cannot change these parameters.
    const CpuStageKernel kernel = *this;
    Work work{Scratch(pool.data() + Offset{team.number} * pool_doubles), {}, Real(0.0), 0};
    TileQueue<Shape> queue(tiling, team, claims, stage.activity.has_sleepers);
    for (int n = queue.next(); n >= 0; n = queue.next()) {
      kernel.stage.activity.for_awake_boxes(tiling.tile(n), [&](const Box& box) {
        work.tile = box;
        kernel.run_tile(work);
      });
    }
    this->report(team, work.cfl_rate, work.safeguarded);
  }

  static SHARPWAVE_INLINE bool starts_cache_line(int i) {
    return i % alignment_of(is_single<Real>) == 0;
  }

  template <int Axis>
  SHARPWAVE_INLINE auto line(const Index3& row, int ahead = 0) const {
    return Update::template line<Axis>(row, ahead);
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
  template <int Axis>
  SHARPWAVE_INLINE void march(Work& work, const Index3& row, int ring_number) const {
    const int done = row[Axis] - work.tile.begin[Axis];
    typename Scratch::Ring ring{work.scratch.ring(ring_number),
                                (done + Scratch::depth) % Scratch::depth, 0};
    auto newest = ring.row(Method::last);
    // The last axis meets a row first. Each loop fetches a part of the next, to spread the load.
    constexpr bool leads = Axis == dimension - 1;
    auto next = line<Axis>(row, Method::reach + 1);
    for (int i = 0; i < work.strip(); i += width) {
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
    Index3 above = row;
    ++above[Axis];
    for (int i = 0; i < work.strip(); i += width) {
      if (leads && starts_cache_line(i)) next.moved(i).prefetch_material();
      auto upper = face<Axis>(work, above, i, ring_at);
      if (done >= 0) {
        work.scratch.changes(Axis).put(
            i, method.cell(facing<Axis>(equation), line<Axis>(row).moved(i), carried.get(i),
                           upper.left, sweep(Axis)));
        if (SHARPWAVE_RARELY(any(upper.safeguarded)))
          count_safeguarded(work, row, i, upper.safeguarded);
      }
      carried.put(i, upper.right);
    }
  }

  /// For the cells from position i of a row on. A patch that adds to the count cannot sleep.
  SHARPWAVE_INLINE void count_safeguarded(Work& work, const Index3& row, int i,
                                          const Mask<Real>& faces) const {
    const int count =
        static_cast<int>(sum_of_lanes(select(faces && work.inside(i), Real(1.0), Real(0.0))));
    work.safeguarded += count;
    if (stage.activity.settled == nullptr || count == 0) return;
    for (const int x : {row[0] + (i > 0 ? i : 0), row[0] + i + width - 1})
      stage.activity.add_settled(stage.activity.patch_of({x, row[1], row[2]}), -1);
  }

  /// Keeps the states at `count` faces of a row, if they have a loop of their own.
  template <class Rotated, class Cells, class RecordsAt>
  SHARPWAVE_INLINE void find_states(const Work& work, int count, const Rotated& rotated,
                                    const Cells& cells, const RecordsAt& records) const {
    if constexpr (Scratch::keeps_states) {
      const auto keep = [&](int i) {
        work.scratch.states().put(i, method.states(rotated, cells.moved(i), records(i)));
      };
      if constexpr (Method::has_linear_states) {
        PackList rough;
        for (int n = 0; n < count; n += width) {
          const int i = pack_start(n, count);
          auto linear = method.linear_states(rotated, cells.moved(i), records(i));
          work.scratch.states().put(i, linear.values);
          if (!all(linear.is_smooth)) rough.add(i);
        }
        for (int k = 0; k < rough.count; ++k) keep(rough.at[k]);
      } else {
        for (int n = 0; n < count; n += width) keep(pack_start(n, count));
      }
    }
  }

  /// Solves the face below position i of a row.
  template <int Axis, class RecordsAt>
  SHARPWAVE_INLINE auto face(const Work& work, const Index3& row, int i,
                             const RecordsAt& records) const {
    auto cells = line<Axis>(row).moved(i);
    const Index3 cell{row[0] + i, row[1], row[2]};
    if constexpr (Scratch::keeps_states) {
      return this->template solve_face<Axis>(cells, cell, work.scratch.states().get(i));
    } else {
      return this->template solve_face<Axis>(
          cells, cell, method.states(facing<Axis>(equation), cells, records(i)));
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
      for (int n = 0; n <= count; n += width) {
        const int i = pack_start(n, count + 1);
        work.scratch.sides().put(i,
                                 equation.evaluate(line<0>(row, Method::first).moved(i).state(-1)));
      }
    }
    auto records = work.scratch.records();
    for (int n = 0; n < count; n += width) {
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
  }

  SHARPWAVE_INLINE void solve_x_faces(Work& work, const Index3& row) const {
    prepare_x(work, row);
    const int face_count = work.strip() + 1;
    const auto neighbours = [&](int i) {
      return typename Scratch::Neighbours{work.scratch.records(), i - Method::first};
    };
    find_states(work, face_count, equation, line<0>(row), neighbours);
    for (int n = 0; n < face_count; n += width) {
      const int i = pack_start(n, face_count);
      auto solved = face<0>(work, row, i, neighbours);
      work.scratch.left_parts().put(i, solved.left);
      if constexpr (Scratch::parts == 2) work.scratch.right_parts().put(i, solved.right);
      if (SHARPWAVE_RARELY(any(solved.safeguarded))) {
        // As in `march`, a face counts for the cell below it, once.
        auto is_new = !lanes_below<Real>(i, n > 0 ? n : 1);
        count_safeguarded(work, row, i - 1, solved.safeguarded && is_new);
      }
    }
  }

  SHARPWAVE_INLINE void update(Work& work, const Index3& row) const {
    PackList idle;
    Stored<Real> idle_rates[PackList::most];
    for (int i = 0; i < work.strip(); i += width) {
      auto outcome = this->advance(
          line<0>(row).moved(i), row[0] + i, [&] { return work.scratch.right_parts().get(i); },
          [&] { return work.scratch.left_parts().get(i + 1); },
          [&](int axis) { return work.scratch.changes(axis).get(i); });
      auto& total = outcome.total;
      if (SHARPWAVE_RARELY(!all(outcome.is_valid) || i + width > work.cells())) {
        total.cfl_rate = select(
            work.inside(i), select(outcome.is_valid, total.cfl_rate, Real(HUGE_VAL)), Real(0.0));
      }
      work.cfl_rate = max(work.cfl_rate, total.cfl_rate);
      if (SHARPWAVE_RARELY(any(abs(total.residual[0]) <= 0.0)) &&
          all(!work.inside(i) || is_zero(total.residual))) {
        idle_rates[idle.count] = largest_lane(total.cfl_rate);
        idle.add(i);
      }
    }
    if (stage.activity.settled == nullptr) return;
    for (int k = 0; k < idle.count; ++k) count_settled(work, row, idle.at[k], idle_rates[k]);
  }

  /// For a pack that has had no residual.
  SHARPWAVE_INLINE void count_settled(const Work& work, const Index3& row, int i,
                                      Stored<Real> rate) const {
    const Index3 cell{row[0] + i, row[1], row[2]};
    auto before = load_cell<Real, num_variables<Eq>>(stage.from, cell);
    auto after = load_state<Eq, Real>({stage.to, stage.from.layout}, stage.material, cell);
    if (!all(!work.inside(i) || is_settled(equation, before, after, stage.top_speed))) return;
    const Offset patch = stage.activity.patch_of(cell);
    stage.activity.add_settled(patch, i + width > work.cells() ? work.cells() - i : width);
    Report::raise(stage.activity.rate_bits[patch], rate);
  }
};

}  // namespace sharpwave
