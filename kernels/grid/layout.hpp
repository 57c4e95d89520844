// Where the values of a field lie in memory.
#pragma once

#include <cstdint>

#include "kernels/numbers/portability.hpp"

namespace sharpwave {

using Offset = std::int64_t;

/// A cell's indices, or a count per axis. Axes that the grid lacks have index 0 and one cell.
struct Index3 {
  int entries[3];

  SHARPWAVE_INLINE constexpr int& operator[](int axis) { return entries[axis]; }
  SHARPWAVE_INLINE constexpr int operator[](int axis) const { return entries[axis]; }
  SHARPWAVE_INLINE constexpr Offset product() const {
    return Offset{entries[0]} * entries[1] * entries[2];
  }
};

/// Takes the place of an axis in the stage of a split step that adds the source.
constexpr int source_only = -1;

/// The cells from `begin` up to, but not including, `end`.
struct Box {
  Index3 begin;
  Index3 end;

  SHARPWAVE_INLINE constexpr Index3 extent() const {
    return {end[0] - begin[0], end[1] - begin[1], end[2] - begin[2]};
  }

  SHARPWAVE_INLINE constexpr bool contains(const Index3& cell) const {
    return begin[0] <= cell[0] && cell[0] < end[0] && begin[1] <= cell[1] && cell[1] < end[1] &&
           begin[2] <= cell[2] && cell[2] < end[2];
  }

  /// The n-th cell, with x running fastest.
  SHARPWAVE_INLINE constexpr Index3 cell(Offset n) const {
    const Index3 size = extent();
    const Offset row = n / size[0];
    return {begin[0] + static_cast<int>(n % size[0]), begin[1] + static_cast<int>(row % size[1]),
            begin[2] + static_cast<int>(row / size[1])};
  }
};

/// The stored component that an equation knows as component c at a face normal to `axis`:
/// a vector that starts at component `vector` has its first and its normal component exchanged.
SHARPWAVE_INLINE constexpr int rotated(int c, int vector, int axis) {
  if (vector < 0) return c;
  if (c == vector) return vector + axis;
  return c == vector + axis ? vector : c;
}

/// Doubles to a cache line, and to the widest SIMD pack.
constexpr int row_alignment = 8;

SHARPWAVE_INLINE constexpr int alignment_of(bool is_single) {
  return is_single ? 2 * row_alignment : row_alignment;
}

/// Asks a CPU's cache for N components of a cell.
template <int N, class T>
SHARPWAVE_INLINE void prefetch(const T* first, Offset pitch) {
  SHARPWAVE_UNROLL
  for (int c = 0; c < N; ++c) prefetch(first + c * pitch);
}

template <class T>
SHARPWAVE_INLINE constexpr T divide_up(T count, T divisor) {
  return (count + divisor - 1) / divisor;
}

SHARPWAVE_INLINE constexpr int padded(int count, int alignment = row_alignment) {
  return divide_up(count, alignment) * alignment;
}

/// x runs fastest, then the component, then y and z. Rows are aligned and padded to whole packs,
/// so that every cell goes through the same vector code; the padding is filled like ghost cells.
struct Layout {
  int dimension = 1;
  int components = 0;
  int ghosts = 0;
  bool is_single = false;  // offsets then count floats
  Index3 cells{};
  Offset pitch = 0;  // from one component to the next
  Offset row = 0;
  Offset plane = 0;
  Offset origin = 0;  // of cell (0, 0, 0)
  Offset size = 0;

  Layout() = default;

  Layout(int dimension_count, Index3 cell_count, int component_count, int ghost_count,
         bool in_floats = false)
      : dimension(dimension_count),
        components(component_count),
        ghosts(ghost_count),
        is_single(in_floats),
        cells(cell_count),
        // An odd number of cache lines, or the rows of a stencil would evict one another.
        pitch((padded_width() + 2 * row_alignment) | alignment()),
        row(pitch * components),
        plane(row * (cells[1] + 2 * margin(1))),
        origin(margin(2) * plane + margin(1) * row + alignment()),
        size(plane * (cells[2] + 2 * margin(2))) {}

  SHARPWAVE_INLINE int alignment() const { return alignment_of(is_single); }
  SHARPWAVE_INLINE int padded_width() const { return padded(cells[0], alignment()); }

  SHARPWAVE_INLINE int margin(int axis) const { return axis < dimension ? ghosts : 0; }

  SHARPWAVE_INLINE Offset stride(int axis) const {
    if (axis == 0) return 1;
    return axis == 1 ? row : plane;
  }

  SHARPWAVE_INLINE Offset offset(int component, const Index3& cell) const {
    return origin + component * pitch + cell[0] + cell[1] * row + cell[2] * plane;
  }

  SHARPWAVE_INLINE Box interior() const { return {{0, 0, 0}, cells}; }
};

}  // namespace sharpwave
