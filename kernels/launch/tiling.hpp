// How the cells are divided among teams. No result depends on the division.
#pragma once

#include <algorithm>
#include <cmath>

#include "kernels/grid/layout.hpp"
#include "kernels/launch/shapes.hpp"

namespace sharpwave {

/// In 3D a tile's scratch grows with its rows, and on a GPU with its planes too. So it has at most
/// this many, unless it is tuned.
constexpr int max_rows_3d = 16;

/// What a kernel asks of its tiles. A CPU heeds only the `rows`, and only in 3D.
struct TileNeeds {
  int rows = max_rows_3d;  // at most
  int planes = max_rows_3d;
  int beyond = 0;               // how many more items than cells a row has
  int full_rows = max_rows_3d;  // at most, of a strip that leaves fewer threads over than that
};

/// A box cut into nearly equal tiles, which are numbered with x running fastest.
struct Tiling {
  Box box;
  Index3 count;
  int alignment = row_alignment;  // of the tiles in x

  SHARPWAVE_INLINE int size() const { return count[0] * count[1] * count[2]; }

  /// A GPU divides slowly, and is told which axes the grid lacks.
  template <int Dimension = 3>
  SHARPWAVE_INLINE Box tile(int n) const {
    Box result{{0, 0, 0}, {1, 1, 1}};
    SHARPWAVE_UNROLL
    for (int axis = 0; axis < Dimension; ++axis) {
      const int place = axis + 1 < Dimension ? n % count[axis] : n;
      n /= count[axis];
      const int cells = box.end[axis] - box.begin[axis];
      const int unit = axis > 0 ? 1 : alignment;
      const int units = divide_up(cells, unit);
      const int each = units / count[axis];
      const int longer = units - each * count[axis];  // so many tiles have one unit more
      const int begin = (place * each + (place < longer ? place : longer)) * unit;
      const int end = begin + (each + (place < longer ? 1 : 0)) * unit;
      result.begin[axis] = box.begin[axis] + begin;
      result.end[axis] = box.begin[axis] + (end < cells ? end : cells);
    }
    return result;
  }

  /// Team number `team` of `teams` owns the tiles from first_tile(team) to first_tile(team + 1).
  SHARPWAVE_INLINE int first_tile(int team, int teams) const {
    return static_cast<int>(Offset{size()} * team / teams);
  }
};

/// The largest tiles that the shape allows, with strips of at most this width.
template <class Shape>
Tiling coarsest_tiling(const Box& box, int dimension, int strip, int rows_3d) {
  const Index3 extent = box.extent();
  const int max_rows = dimension == 3 ? rows_3d : Shape::max_rows;
  return {box,
          {divide_up(extent[0], strip), divide_up(extent[1], max_rows),
           divide_up(extent[2], Shape::max_rows)},
          alignment_of(is_single<typename Shape::Real>)};
}

/// The smallest tiles that still pay for their edges.
template <class Shape>
Tiling finest_tiling(const Box& box, int dimension, int rows_3d) {
  Tiling tiling = coarsest_tiling<Shape>(box, dimension, Shape::strip_width, rows_3d);
  const int axis = dimension - 1;
  const int most = box.extent()[axis] / (axis == 0 ? Shape::strip_width / 2 : Shape::min_rows);
  tiling.count[axis] = std::max(tiling.count[axis], most);
  return tiling;
}

/// The largest tiles between the two that give `teams` CPU cores equal loads.
template <class Shape>
Tiling tiling_for_cores(const Box& box, int dimension, int teams, int rows_3d) {
  Tiling tiling = coarsest_tiling<Shape>(box, dimension, widest_strip<Shape>(dimension), rows_3d);
  const Index3 most = finest_tiling<Shape>(box, dimension, rows_3d).count;
  const int last = dimension - 1;
  const auto cut = [&](int axis, int limit, const auto& is_enough) {
    while (!is_enough() && tiling.count[axis] < limit) ++tiling.count[axis];
  };
  if (teams > 1) {
    // A tile repeats the work of a row or so, which in one of this height costs as much as
    // narrowing.
    constexpr int tall = 32;
    cut(last, std::min(most[last], box.extent()[last] / tall),
        [&] { return tiling.size() >= Shape::tiles_per_team * teams; });
    cut(0, most[0], [&] { return tiling.size() >= teams; });
  }
  cut(last, most[last], [&] {
    return 100 * Offset{tiling.size()} >= 97 * Offset{teams} * divide_up(tiling.size(), teams);
  });
  return tiling;
}

/// Strips that keep a GPU's threads busy. One that leaves threads over for the faces and records
/// beyond its end needs no pass of its own for them, and is taken unless it leaves too many idle.
inline Tiling strips_for_threads(const Box& box, int threads, const TileNeeds& needs) {
  const int cells = box.extent()[0];
  int widest = threads - needs.beyond;
  if (needs.full_rows > 0 && cells < 0.9 * threads * divide_up(cells, widest)) widest = threads;
  const int count = divide_up(cells, widest);
  const bool can_align = padded(divide_up(cells, count)) <= widest;
  return {box, {count, 1, 1}, can_align ? row_alignment : 1};
}

/// Of the cuts across the strips, the one that `teams` teams finish first. They take their tiles in
/// rounds, and each march begins with the work of a face or more.
inline Tiling cut_for_teams(const Tiling& strips, int dimension, int teams,
                            const TileNeeds& needs) {
  const Index3 extent = strips.box.extent();
  Tiling best = strips;
  double shortest = HUGE_VAL;
  for (int rows = 1; rows <= std::min(needs.rows, extent[1]); ++rows) {
    for (int planes = 1; planes <= std::min(needs.planes, extent[2]); ++planes) {
      const Index3 count{strips.count[0], divide_up(extent[1], rows), divide_up(extent[2], planes)};
      const double work = dimension * rows * planes + 2 * planes + (dimension == 3 ? rows : 0);
      const double time = work * static_cast<double>(divide_up<Offset>(count.product(), teams));
      if (time >= shortest) continue;
      shortest = time;
      best.count = count;
    }
  }
  return best;
}

template <class Shape>
Tiling make_tiling(const Box& box, int dimension, int teams, TileNeeds needs = {}) {
  if constexpr (Shape::team_size == 1) {
    return tiling_for_cores<Shape>(box, dimension, teams, needs.rows);
  } else {
    Tiling strips = strips_for_threads(box, Shape::team_size, needs);
    if (strips.tile(0).extent()[0] + needs.beyond > Shape::team_size)
      needs.rows = std::min(needs.rows, needs.full_rows);
    if (dimension > 1) return cut_for_teams(strips, dimension, teams, needs);
    // With no rows to cut, only narrower strips give every team one.
    const int half_full = box.extent()[0] / (Shape::team_size / 2);
    strips.count[0] = std::max(strips.count[0], std::min(teams, half_full));
    return strips;
  }
}

}  // namespace sharpwave
