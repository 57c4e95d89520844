// The fused stage kernel of a GPU. It makes the same calls to the method as cpu_stage_kernel.hpp.
//
// A team owns a tile, and each thread a column of it. In a plane it marches along y: the threads
// solve a row's faces in x and trade the parts, and then each solves the face above its cell and
// updates that. In 3D it first marches along z, row by row, and keeps the changes. So a march only
// ever needs the few rows that it has just read, which the first-level cache holds.
#pragma once

#include "kernels/launch/gpu_scratch.hpp"
#include "kernels/launch/stage_update.hpp"

namespace sharpwave {

template <class Update, class Shape>
struct GpuStageKernel : Update {
  using Eq = typename Update::Eq;
  using Method = typename Update::Method;
  using Real = typename Shape::Real;
  using Scratch = GpuScratch<Eq, Method, Shape>;
  using ChangeAlong = typename Scratch::Rows::ChangeAlong;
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
    /// Then no thread is left for the last face of a row. Those of all rows are solved together,
    /// while the march along y starts.
    SHARPWAVE_INLINE bool is_full() const {
      return Scratch::takes_full_strips && cells() == Shape::team_size;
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
      work.tile = tiling.tile(n);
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
        for (int k = tile.begin[2] - depth; k < tile.end[2]; ++k) {
          const Index3 row{tile.begin[0], j, k};
          auto change = march<2>(work, row, i);
          if (k >= tile.begin[2]) work.changes_in_z(row).put(i, change);
        }
      }
    });
  }

  SHARPWAVE_INLINE void sweep_plane(Work& work, int k) const {
    const Box& tile = work.tile;
    // A march starts early, to fill its ring and to solve the face below its first cell.
    constexpr int lead = dimension > 1 ? depth : 0;
    for (int done = -lead; done < work.rows(); ++done) {
      const Index3 row{tile.begin[0], tile.begin[1] + done, k};
      if (sweeps(0) && (done >= 0 || (done == -lead && work.is_full())))
        solve_x_faces(work, row, done);
      work.team.for_lanes(work.cells(), [&](int i) {
        ChangeAlong in_y{};
        if constexpr (dimension > 1) {
          if (sweeps(1)) in_y = march<1>(work, row, i);
        }
        if (done >= 0) update(work, row, i, in_y);
      });
    }
    work.team.barrier();
  }

  /// Solves the face above cell i of a row along y or z. Returns that direction's change in the
  /// cell, once the march has reached the tile.
  template <int Axis>
  SHARPWAVE_INLINE ChangeAlong march(Work& work, const Index3& row, int i) const {
    const int done = row[Axis] - work.tile.begin[Axis];
    const auto& rotated = facing<Axis>(equation);
    auto own = line<Axis>(row).moved(i);
    ChangeAlong change{};
    const typename Scratch::Ring ring{work.scratch.ring(), (done + depth) % depth, i};
    if constexpr (Scratch::shares_records) {
      ring.row(Method::last).put(i, method.prepare(rotated, own.along(1 + Method::last)));
      if (done < -1) return change;
    }
    auto upper = face(rotated, own.along(1), ring, Axis);
    if (done >= 0) {
      change = method.cell(rotated, own, work.scratch.carried().get(i), upper.left, sweep(Axis));
      work.safeguarded += upper.safeguarded ? 1 : 0;
    }
    if (Axis == 1 && SHARPWAVE_RARELY(this->meets_imposing_side_in_y(row, work.tile)))
      this->impose_flux_in_y(row, i, upper.right, change);
    work.scratch.carried().put(i, upper.right);
    return change;
  }

  /// The face below cell 0 of a line, from the `records` around it if those are shared.
  template <class Rotated, class Cells, class Records>
  SHARPWAVE_INLINE auto face(const Rotated& rotated, const Cells& cells, const Records& records,
                             int axis) const {
    if constexpr (Scratch::shares_records) {
      return method.face(rotated, cells, method.states(rotated, cells, records), sweep(axis));
    } else {
      auto own = at_once(method.prepare(rotated, cells.along(Method::last)));
      const auto only = [&](int /*k*/) { return own; };
      return method.face(rotated, cells, method.states(rotated, cells, only), sweep(axis));
    }
  }

  /// Those of a row, or before the first row those that end each row.
  SHARPWAVE_INLINE void solve_x_faces(Work& work, const Index3& row, int done) const {
    const bool ends_rows = Scratch::takes_full_strips && done < 0;
    const int faces = ends_rows ? work.rows() : work.cells() + (work.is_full() ? 0 : 1);
    const auto line_of = [&](int i) {
      return line<0>(ends_rows ? Index3{work.tile.end[0], work.tile.begin[1] + i, row[2]}
                               : Index3{row[0] + i, row[1], row[2]});
    };
    // Where the n-th record of face i lies. The ring is free until the march begins.
    const auto record_row = [&](int n) {
      return typename Scratch::RecordRow{ends_rows ? (work.scratch.ring() + n).data
                                                   : work.scratch.records().data + n};
    };
    if constexpr (Scratch::shares_records) {
      work.team.for_lanes(Shape::team_size, [&](int i) {
        const int end = ends_rows ? (i < faces ? depth : 0) : faces + depth - 1 - i;
        SHARPWAVE_DO_NOT_UNROLL
        for (int n = 0; n < end; n += ends_rows ? 1 : Shape::team_size)
          record_row(n).put(i, method.prepare(equation, line_of(i).along(Method::first + n)));
      });
      work.team.barrier();
    }
    work.team.for_lanes(faces, [&](int i) {
      const auto records = [&](int k) { return record_row(k - Method::first).get(i); };
      auto solved = face(equation, line_of(i), records, 0);
      (ends_rows ? work.scratch.end_parts() : work.scratch.left_parts(done)).put(i, solved.left);
      if (Scratch::parts == 2 && !ends_rows) work.scratch.right_parts(done).put(i, solved.right);
      // As in `march`, a face counts for the cell below it.
      work.safeguarded += solved.safeguarded && (ends_rows || i > 0) ? 1 : 0;
    });
    work.team.barrier();
  }

  SHARPWAVE_INLINE void update(Work& work, const Index3& row, int i,
                               const ChangeAlong& in_y) const {
    const int done = row[1] - work.tile.begin[1];
    const bool ends_row = Scratch::takes_full_strips && i + 1 == Shape::team_size;
    auto outcome = this->advance(
        row, i, [&] { return work.scratch.right_parts(done).get(i); },
        [&] {
          return (ends_row ? work.scratch.end_parts() : work.scratch.left_parts(done))
              .get(ends_row ? done : i + 1);
        },
        [&](int axis) { return axis == 1 ? in_y : work.changes_in_z(row).get(i); });
    work.cfl_rate =
        max(work.cfl_rate, select(outcome.is_valid, outcome.total.cfl_rate, Real(HUGE_VAL)));
  }
};

}  // namespace sharpwave
