// The shape of a team and of its tiles, on a CPU and on a GPU.
#pragma once

#include <climits>

#include "kernels/machine/number.hpp"

namespace sharpwave {

/// A CPU core is a team of one, which takes a pack of cells at a time.
template <class Number>
struct CpuShapeOf {
  using Real = Number;
  static constexpr int strip_width = 128;
  /// In 2D a wider strip saves work at its ends, and its scratch still fits the second-level cache.
  static constexpr int wide_strip = 512;
  static constexpr int max_rows = 256;
  static constexpr int min_rows = 4;
  /// Cores differ in speed, so each should have tiles to give away.
  static constexpr int tiles_per_team = 8;
  static constexpr int team_size = 1;
  static constexpr int shared_doubles = 0;
  static constexpr int cached_doubles = INT_MAX;
};

/// A GPU thread takes one cell of a row.
template <class Number>
struct GpuShapeOf {
  using Real = Number;
  static constexpr int team_size = 128;
  static constexpr int strip_width = team_size;
  static constexpr int wide_strip = strip_width;
#ifdef __HIPCC__
  static constexpr int shared_doubles = 3808;  // two teams in a compute unit's 64 KiB
#else
  static constexpr int shared_doubles = 4896;  // four teams in the 164 KiB of sm_80
#endif
  /// A team's share of the second-level cache: an A100 has 40 MiB for 432 teams, an H100 50 for
  /// 528.
  static constexpr int cached_doubles = 12000;
};

using CpuShape = CpuShapeOf<Pack>;
using GpuShape = GpuShapeOf<double>;

#ifdef SHARPWAVE_GPU
using NativeShape = GpuShape;
using SingleShape = GpuShapeOf<Single>;
#else
using NativeShape = CpuShape;
using SingleShape = CpuShapeOf<SinglePack>;
#endif

template <class Shape>
constexpr int widest_strip(int dimension) {
  return dimension == 2 ? Shape::wide_strip : Shape::strip_width;
}

}  // namespace sharpwave
