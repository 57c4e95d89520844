// The shape of a team and of its tiles, on a CPU and on a GPU. `bench --tune` varies the template
// parameters, on which no result depends.
#pragma once

#include "kernels/numbers/number.hpp"

namespace sharpwave {

/// A CPU core is a team of one, which takes a pack of cells at a time.
template <class Number, int Strip = 128, int WideStrip = 512>
struct CpuShapeOf {
  using Real = Number;
  static constexpr int strip_width = Strip;
  /// In 2D a wider strip saves work at its ends, and its scratch still fits the second-level cache.
  static constexpr int wide_strip = WideStrip;
  static constexpr int max_rows = 256;
  static constexpr int min_rows = 4;
  /// Cores differ in speed, so each should have tiles to give away.
  static constexpr int tiles_per_team = 8;
  static constexpr int team_size = 1;
};

#if __CUDA_ARCH_LIST__ == 900
constexpr bool is_hopper = true;
#else
constexpr bool is_hopper = false;
#endif

#ifdef __HIPCC__
constexpr int usual_registers = 256;
constexpr int usual_shared_doubles = 3808;  // two teams in a compute unit's 64 KiB
#else
constexpr int usual_registers = 128;
/// Four teams: in the 164 KiB of sm_80, and on an H100 each with all that Kokkos gives one.
constexpr int usual_shared_doubles = is_hopper ? 6000 : 4896;
#endif

/// A GPU thread takes one cell of a row, and has at most `Registers`. A team keeps up to
/// `SharedDoubles` of its scratch in shared memory.
template <class Number, int TeamSize = 128, int Registers = usual_registers,
          int SharedDoubles = usual_shared_doubles>
struct GpuShapeOf {
  using Real = Number;
  static constexpr int team_size = TeamSize;
  static constexpr int strip_width = team_size;
  static constexpr int wide_strip = strip_width;
  static constexpr int registers = Registers;
  static constexpr int shared_doubles = SharedDoubles;
};

using CpuShape = CpuShapeOf<Pack>;
using GpuShape = GpuShapeOf<double>;

#ifdef SHARPWAVE_GPU
using NativeShape = GpuShape;
#else
using NativeShape = CpuShape;
#endif

template <class Shape>
constexpr int widest_strip(int dimension) {
  return dimension == 2 ? Shape::wide_strip : Shape::strip_width;
}

}  // namespace sharpwave
