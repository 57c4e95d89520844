// How the cells are divided among teams. No result depends on the division.
#pragma once

#include <algorithm>

#include "kernels/grid/layout.hpp"
#include "kernels/machine/number.hpp"

namespace sharpwave {

/// A CPU core is a team of one, which takes a pack of cells at a time.
struct CpuShape {
  using Real = Pack;
  static constexpr int strip_width = 128;
  /// In 2D a wider strip saves work at its ends, and its scratch still fits the second-level cache.
  static constexpr int wide_strip = 512;
  static constexpr int max_rows = 256;
  static constexpr int min_rows = 4;
  /// Cores differ in speed, so each should have tiles to give away.
  static constexpr int tiles_per_team = 8;
  static constexpr int team_size = 1;
  static constexpr int shared_doubles = 0;
};

/// A GPU thread takes one cell of a row. The strip leaves threads over for the faces and records
/// beyond its ends.
struct GpuShape {
  using Real = double;
  static constexpr int strip_width = 120;
  static constexpr int wide_strip = strip_width;
  static constexpr int max_rows = 32;
  static constexpr int min_rows = 8;
  static constexpr int tiles_per_team = 1;
  static constexpr int team_size = 128;
#ifdef __HIPCC__
  static constexpr int shared_doubles = 20 * 128;  // three teams in a compute unit's 64 KiB
#else
  static constexpr int shared_doubles = 38 * 128;  // four teams in the 164 KiB of sm_80
#endif
};

#ifdef SHARPWAVE_GPU
using NativeShape = GpuShape;
#else
using NativeShape = CpuShape;
#endif

/// In 3D a tile keeps a plane of scratch, of at most this many rows.
constexpr int max_rows_3d = 16;

template <class Shape>
constexpr int widest_strip(int dimension) {
  return dimension == 2 ? Shape::wide_strip : Shape::strip_width;
}

/// A box cut into nearly equal tiles, which are numbered with x running fastest.
struct Tiling {
  Box box;
  Index3 count;

  SHARPWAVE_INLINE int size() const { return count[0] * count[1] * count[2]; }

  SHARPWAVE_INLINE Box tile(int n) const {
    const Index3 place{n % count[0], n / count[0] % count[1], n / (count[0] * count[1])};
    Box result{};
    SHARPWAVE_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      const int unit = axis == 0 ? row_alignment : 1;
      const Offset units = divide_up(box.end[axis] - box.begin[axis], unit);
      const int begin = static_cast<int>(units * place[axis] / count[axis]) * unit;
      const int end = static_cast<int>(units * (place[axis] + 1) / count[axis]) * unit;
      result.begin[axis] = box.begin[axis] + begin;
      result.end[axis] =
          box.begin[axis] + end < box.end[axis] ? box.begin[axis] + end : box.end[axis];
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
Tiling coarsest_tiling(const Box& box, int dimension, int strip) {
  const Index3 extent = box.extent();
  const int max_rows = dimension == 3 ? max_rows_3d : Shape::max_rows;
  return {box,
          {divide_up(extent[0], strip), divide_up(extent[1], max_rows),
           divide_up(extent[2], Shape::max_rows)}};
}

/// The smallest tiles that still pay for their edges.
template <class Shape>
Tiling finest_tiling(const Box& box, int dimension) {
  Tiling tiling = coarsest_tiling<Shape>(box, dimension, Shape::strip_width);
  const int axis = dimension - 1;
  const int most = box.extent()[axis] / (axis == 0 ? Shape::strip_width / 2 : Shape::min_rows);
  tiling.count[axis] = std::max(tiling.count[axis], most);
  return tiling;
}

/// The largest tiles between the two that give `teams` teams equal loads.
template <class Shape>
Tiling make_tiling(const Box& box, int dimension, int teams) {
  Tiling tiling = coarsest_tiling<Shape>(box, dimension, widest_strip<Shape>(dimension));
  const Index3 most = finest_tiling<Shape>(box, dimension).count;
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

}  // namespace sharpwave
