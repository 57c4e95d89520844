// How the cells are divided among teams. No result depends on the division.
#pragma once

#include <algorithm>

#include "kernels/layout.hpp"
#include "kernels/number.hpp"

namespace sharpwave {

/// A CPU core is a team of one, which takes a pack of cells at a time. Its strip is as wide as
/// lets the scratch stay in the first-level cache.
struct CpuShape {
  using Real = Pack;
  static constexpr int strip_width = 128;
  static constexpr int max_rows = 128;
  static constexpr int min_rows = 4;
  static constexpr int team_size = 1;
  static constexpr int shared_doubles = 0;
};

/// A GPU thread takes one cell of a row. The strip leaves threads over for the faces and records
/// beyond its ends.
struct GpuShape {
  using Real = double;
  static constexpr int strip_width = 120;
  static constexpr int max_rows = 32;
  static constexpr int min_rows = 8;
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

/// The largest tiles that the shape allows.
template <class Shape>
Tiling coarsest_tiling(const Box& box, int dimension) {
  const Index3 extent = box.extent();
  const int max_rows = dimension == 3 ? max_rows_3d : Shape::max_rows;
  return {box,
          {divide_up(extent[0], Shape::strip_width), divide_up(extent[1], max_rows),
           divide_up(extent[2], Shape::max_rows)}};
}

/// Those cut along the last axis until they would be too small to pay for their edges.
template <class Shape>
Tiling finest_tiling(const Box& box, int dimension) {
  Tiling tiling = coarsest_tiling<Shape>(box, dimension);
  const int axis = dimension - 1;
  const int most = box.extent()[axis] / (axis == 0 ? Shape::strip_width / 2 : Shape::min_rows);
  tiling.count[axis] = std::max(tiling.count[axis], most);
  return tiling;
}

/// The largest tiles between the two that give `teams` teams equal loads.
template <class Shape>
Tiling make_tiling(const Box& box, int dimension, int teams) {
  Tiling tiling = coarsest_tiling<Shape>(box, dimension);
  const int axis = dimension - 1;
  const int most = finest_tiling<Shape>(box, dimension).count[axis];
  auto is_balanced = [&] {
    return 100 * Offset{tiling.size()} >= 97 * Offset{teams} * divide_up(tiling.size(), teams);
  };
  while (!is_balanced() && tiling.count[axis] < most) ++tiling.count[axis];
  return tiling;
}

}  // namespace sharpwave
