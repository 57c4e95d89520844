// Which parts of the grid a stage must compute. The grid is cut into patches; the stage kernel
// counts the cells in which nothing happens, and state/quiet_map.hpp lets patches of them sleep.
#pragma once

#include <Kokkos_Core.hpp>

#include "kernels/grid/layout.hpp"

namespace sharpwave {

struct Activity {
  /// A patch has 2^shift cells along an axis, and the last one the remainder as well.
  Index3 shift, count;
  /// For each patch. They are null if nothing is skipped.
  int* settled;  // how many of its cells this stage has found so
  const unsigned char* is_awake;
  unsigned long long* rate_bits;  // the largest rate of its cells, as in a Report
  bool has_sleepers;

  SHARPWAVE_INLINE int place(int axis, int cell) const {
    return cell >> shift[axis] < count[axis] ? cell >> shift[axis] : count[axis] - 1;
  }
  SHARPWAVE_INLINE Offset index(const Index3& patch) const {
    return patch[0] + count[0] * (patch[1] + Offset{count[1]} * patch[2]);
  }
  SHARPWAVE_INLINE Offset patch_of(const Index3& cell) const {
    return index({place(0, cell[0]), place(1, cell[1]), place(2, cell[2])});
  }

  SHARPWAVE_INLINE void add_settled(Offset patch, int cells) const {
    Kokkos::atomic_add(settled + patch, cells);
  }

  /// Calls visit(box) on boxes that together are the awake part of a tile. Each is as tall as can
  /// be, since a march begins with a row or so of extra work.
  template <int Axis = 2, class Visit>
  SHARPWAVE_INLINE void for_awake_boxes(const Box& tile, const Visit& visit) const {
    const int last = has_sleepers ? place(Axis, tile.end[Axis] - 1) : 0;
    for (int first = has_sleepers ? place(Axis, tile.begin[Axis]) : 0, end = first; first <= last;
         first = end) {
      while (++end <= last && are_alike<Axis>(tile, first, end)) {
      }
      Box box = tile;
      if (first << shift[Axis] > tile.begin[Axis]) box.begin[Axis] = first << shift[Axis];
      if (end <= last) box.end[Axis] = end << shift[Axis];
      if constexpr (Axis > 0) {
        for_awake_boxes<Axis - 1>(box, visit);
      } else if (!has_sleepers || is_awake[patch_of(box.begin)] != 0) {
        visit(box);
      }
    }
  }

 private:
  /// Whether two layers of a box's patches sleep in the same places.
  template <int Axis>
  SHARPWAVE_INLINE bool are_alike(const Box& box, int one, int other) const {
    Index3 patch{place(0, box.begin[0]), place(1, box.begin[1]), place(2, box.begin[2])};
    const int width = Axis == 0 ? 1 : place(0, box.end[0] - 1) - patch[0] + 1;
    const int rows = Axis == 2 ? place(1, box.end[1] - 1) - patch[1] + 1 : 1;
    patch[Axis] = one;
    const unsigned char* first = is_awake + index(patch);
    patch[Axis] = other;
    const unsigned char* second = is_awake + index(patch);
    for (int j = 0; j < rows; ++j, first += count[0], second += count[0]) {
      for (int i = 0; i < width; ++i) {
        if (first[i] != second[i]) return false;
      }
    }
    return true;
  }
};

}  // namespace sharpwave
