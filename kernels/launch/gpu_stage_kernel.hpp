// The fused stage kernel of a GPU. It makes the same calls to the method as cpu_stage_kernel.hpp.
//
// A team owns a tile, and each thread a column of it. In a plane it marches along y: the threads
// solve a row's faces in x and trade the parts, and then each solves the face above its cell and
// updates that. In 3D it first marches along z, row by row, and keeps the changes. So a march only
// ever needs the few rows that it has just read.
#pragma once

#include "kernels/launch/gpu_march.hpp"
#include "kernels/launch/stage_update.hpp"

namespace sharpwave {

template <class Update, class Shape>
struct GpuStageKernel : Update {
  using Eq = typename Update::Eq;
  using Method = typename Update::Method;
  using Real = typename Shape::Real;
  using Scratch = GpuScratch<Eq, Method, Shape>;
  using ChangeAlong = typename Scratch::Rows::ChangeAlong;
  using Held = typename Scratch::Held;
  using Row = Line<Eq, Real, 0>;
  template <int Axis>
  using March = GpuMarch<Eq, Method, Shape, Axis>;
  using Update::dimension;
  using Update::equation;
  using Update::method;
  using Update::sweep;
  using Update::sweeps;
  static constexpr int depth = Scratch::depth;

  Tiling tiling;
  Borrowed<double> pool;
  int pool_doubles;  // of each team

  /// A thread's tile, and its findings so far.
  struct Work {
    const Team<Shape>& team;
    Scratch scratch;
    Box tile;
    Real cfl_rate;
    int safeguarded;

    SHARPWAVE_INLINE int cells() const { return tile.end[0] - tile.begin[0]; }
    SHARPWAVE_INLINE int rows() const { return tile.end[1] - tile.begin[1]; }
    /// Then too few threads are left for the last face of a row and its records. Those of all rows
    /// are found together, while the march along y starts.
    SHARPWAVE_INLINE bool is_full() const {
      return dimension > 1 && cells() + depth > Shape::team_size;
    }
    SHARPWAVE_INLINE auto changes_in_z(const Index3& row) const {
      return scratch.changes_in_z((row[2] - tile.begin[2]) * rows() + row[1] - tile.begin[1]);
    }
  };

  SHARPWAVE_KERNEL void operator()(const Team<Shape>& team) const {
    [[maybe_unused]] const FlushSubnormals flush{};
    double* own_pool = pool.data() + Offset{team.number} * pool_doubles;
    Work work{team, Scratch(team.shared, own_pool), {}, Real(0.0), 0};
    // Neighbouring tiles are worked on at the same time, and find each other's cells in the cache.
    for (int n = team.number; n < tiling.size(); n += team.count) {
      work.tile = tiling.template tile<dimension>(n);
      if constexpr (dimension == 3) {
        if (sweeps(2)) sweep_in_z(work);
      }
      for (int k = work.tile.begin[2]; k < work.tile.end[2]; ++k) sweep_plane(work, k);
    }
    this->report(team, work.cfl_rate, work.safeguarded);
  }

  template <int Axis>
  SHARPWAVE_INLINE auto line(const Index3& row, int ahead = 0) const {
    return Update::template line<Axis>(row, ahead);
  }

  /// No thread reads what another wrote, so there is no barrier.
  SHARPWAVE_INLINE void sweep_in_z(Work& work) const {
    const Box& tile = work.tile;
    work.team.for_lanes(work.cells(), [&](int i) {
      for (int j = tile.begin[1]; j < tile.end[1]; ++j) {
        Index3 row{tile.begin[0], j, tile.begin[2] - 1};
        auto own = line<2>(row).moved(i);
        March<2> march;
        march.start(method, facing<2>(equation), own, work.scratch, i);
        for (; row[2] < tile.end[2]; ++row[2], own = own.next()) {
          march.look_ahead(own, row[2] + 1 == tile.end[2]);
          auto change = step<2>(work, march, row, own, i);
          march.move_on();
          if (row[2] >= tile.begin[2]) work.changes_in_z(row).put(i, change);
        }
      }
    });
  }

  /// What a thread has of its column in a plane.
  struct Column {
    March<1> march;
    ChangeAlong in_z{};
    Vec<State<Real, num_variables<Eq>, 0>, 2> own{};  // the cell and the next
  };

  SHARPWAVE_INLINE void sweep_plane(Work& work, int k) const {
    // A march starts a row early, to solve the face below its first cell.
    constexpr int lead = dimension > 1 ? 1 : 0;
    Index3 row{work.tile.begin[0], work.tile.begin[1] - lead, k};
    auto first = line<1>(row);
    OfLanes<Column, Shape> columns;
    if constexpr (dimension > 1) {
      work.team.for_lanes(sweeps(1) ? work.cells() : 0, [&](int i) {
        columns[i].march.start(method, facing<1>(equation), first.moved(i), work.scratch, i);
      });
    }
    for (int done = -lead; done < work.rows(); ++done) {
      if constexpr (dimension > 1)
        work.team.for_all_lanes([&](int i) { look_ahead(work, columns[i], row, first, i); });
      if (sweeps(0) && (done >= 0 || work.is_full()))
        solve_x_faces(work, row, first.template turned<0>(), done);
      work.team.for_lanes(work.cells(), [&](int i) {
        ChangeAlong in_y{};
        if constexpr (dimension > 1) {
          if (sweeps(1)) in_y = step<1>(work, columns[i].march, row, first.moved(i), i);
        }
        if constexpr (dimension == 3 && !Held::change_in_z) {
          if (sweeps(2) && done >= 0) columns[i].in_z = work.changes_in_z(row).get(i);
        }
        if (done >= 0) update(work, row, first.template turned<0>().moved(i), i, columns[i], in_y);
      });
      work.team.for_all_lanes([&](int i) {  // in a branch, this would copy everything twice
        columns[i].march.move_on();
        drop_first(columns[i].own);
      });
      ++row[1];
      // A kernel with no room for its records has none for a running address either.
      first = Held::records ? first.next() : line<1>(row);
    }
    work.team.barrier();
  }

  /// Asks for what comes from afar, so that it arrives while the faces in x are solved. A thread
  /// without a cell asks for the last, which spares a branch.
  SHARPWAVE_INLINE void look_ahead(const Work& work, Column& column, const Index3& row,
                                   const Line<Eq, Real, 1>& first, int lane) const {
    const int i = lane < work.cells() ? lane : work.cells() - 1;
    if (sweeps(1)) column.march.look_ahead(first.moved(i), false);
    if constexpr (Held::own_cell)
      column.own[1].q = first.moved(i).next().template turned<0>().whole_state().q;
    if constexpr (Held::change_in_z) {
      if (sweeps(2) && row[1] >= work.tile.begin[1] && lane == i)
        column.in_z = work.changes_in_z(row).get(i);
    }
  }

  /// Solves the face above cell i of a row along y or z. Returns that direction's change in the
  /// cell, once the march has reached the tile.
  template <int Axis>
  SHARPWAVE_INLINE ChangeAlong step(Work& work, March<Axis>& march, const Index3& row,
                                    const Line<Eq, Real, Axis>& own, int i) const {
    const auto& rotated = facing<Axis>(equation);
    auto cells = march.seen_from(own);
    const auto records = march.prepare(method, rotated, cells, work.scratch, i);
    Index3 above{row[0] + i, row[1], row[2]};
    ++above[Axis];
    auto upper = face<Axis>(cells.along(1), above, records);
    const auto parts = work.scratch.parts();
    ChangeAlong change{};
    if (row[Axis] >= work.tile.begin[Axis]) {
      change =
          method.cell(rotated, cells, parts.get(Scratch::carried + i), upper.left, sweep(Axis));
      work.safeguarded += upper.safeguarded ? 1 : 0;
    }
    parts.put(Scratch::carried + i, upper.right);
    return change;
  }

  /// The face below cell 0 of a line, from the records around it.
  template <int Axis, class Cells, class Records>
  SHARPWAVE_INLINE auto face(const Cells& cells, const Index3& cell, const Records& records) const {
    return this->template solve_face<Axis>(cells, cell,
                                           method.states(facing<Axis>(equation), cells, records));
  }

  /// The line through the cell beyond row j of a tile, in plane k.
  SHARPWAVE_INLINE Row end_of_row(const Box& tile, int j, int k) const {
    return line<0>({tile.end[0], tile.begin[1] + j, k});
  }

  /// The records for `solve_x_faces`. A full row has its last few from the face that ends it.
  SHARPWAVE_INLINE void prepare_x(Work& work, const Index3& row, const Row& first, int done) const {
    const auto records = work.scratch.records();
    const bool ends_rows = done < 0;
    const int count = ends_rows ? work.rows() * depth : work.cells() + (work.is_full() ? 0 : depth);
    work.team.for_lanes(count, [&](int n) {
      auto cells = first.moved(n);
      if (SHARPWAVE_RARELY(ends_rows))
        cells = end_of_row(work.tile, n / depth, row[2]).moved(n % depth);
      records.put((ends_rows ? Scratch::end_records : 0) + n,
                  method.prepare(equation, cells.along(Method::first)));
    });
    work.team.for_lanes(work.is_full() && !ends_rows ? depth - 1 : 0, [&](int n) {
      records.put(count + n, records.get(Scratch::end_records + done * depth + n));
    });
    work.team.barrier();
  }

  /// Those of a row, or before the first row those that end each row.
  SHARPWAVE_INLINE void solve_x_faces(Work& work, const Index3& row, const Row& first,
                                      int done) const {
    const bool ends_rows = done < 0;
    const int faces = ends_rows ? work.rows() : work.cells() + (work.is_full() ? 0 : 1);
    if constexpr (depth > 1) prepare_x(work, row, first, done);
    work.team.for_lanes(faces, [&](int i) {
      auto cells = first.moved(i);
      if (SHARPWAVE_RARELY(ends_rows)) cells = end_of_row(work.tile, i, row[2]);
      const Index3 cell = ends_rows ? Index3{work.tile.end[0], work.tile.begin[1] + i, row[2]}
                                    : Index3{row[0] + i, row[1], row[2]};
      auto solved = [&] {
        if constexpr (depth > 1) {
          const int position = (ends_rows ? Scratch::end_records + i * depth : i) - Method::first;
          return face<0>(cells, cell,
                         typename Scratch::Neighbours{work.scratch.records(), position});
        } else {  // a face that reads one record makes it itself
          auto own = at_once(method.prepare(equation, cells.along(Method::last)));
          const auto only = [&](int /*k*/) { return own; };
          return face<0>(cells, cell, only);
        }
      }();
      const auto parts = work.scratch.parts();
      parts.put((ends_rows ? Scratch::ends : Scratch::lefts(done)) + i, solved.left);
      if (Scratch::Rows::parts == 2 && !ends_rows)
        parts.put(Scratch::rights(done) + i, solved.right);
      // As in `step`, a face counts for the cell below it.
      work.safeguarded += all_of(solved.safeguarded, ends_rows || i > 0) ? 1 : 0;
    });
    work.team.barrier();
  }

  SHARPWAVE_INLINE void update(Work& work, const Index3& row, const Row& own, int i,
                               const Column& column, const ChangeAlong& in_y) const {
    const int done = row[1] - work.tile.begin[1];
    const bool ends_row = all_of(work.is_full(), i + 1 == work.cells());
    const auto parts = work.scratch.parts();
    auto outcome = this->advance(
        own.template with<int{Held::own_cell}>(column.own, 0), row[0] + i,
        [&] { return parts.get(Scratch::rights(done) + i); },
        [&] { return parts.get(ends_row ? Scratch::ends + done : Scratch::lefts(done) + i + 1); },
        [&](int axis) { return axis == 1 ? in_y : column.in_z; });
    work.cfl_rate =
        max(work.cfl_rate, select(outcome.is_valid, outcome.total.cfl_rate, Real(HUGE_VAL)));
  }
};

}  // namespace sharpwave
