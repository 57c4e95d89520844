// The work items of a light kernel: short pieces of rows, which a CPU's compiler can vectorise,
// and single cells on a GPU.
#pragma once

#include "kernels/grid/layout.hpp"

namespace sharpwave {

struct RowPieces {
#ifdef SHARPWAVE_GPU
  static constexpr int longest = 1;
#else
  static constexpr int longest = 64;
#endif
  Index3 cells;

  SHARPWAVE_INLINE Offset count() const { return pieces().end.product(); }
  SHARPWAVE_INLINE Index3 first(Offset n) const {
    const Index3 piece = pieces().cell(n);
    return {piece[0] * longest, piece[1], piece[2]};
  }
  SHARPWAVE_INLINE int length(const Index3& first) const {
    return cells[0] - first[0] < longest ? cells[0] - first[0] : longest;
  }

 private:
  SHARPWAVE_INLINE Box pieces() const {
    return {{0, 0, 0}, {divide_up(cells[0], int{longest}), cells[1], cells[2]}};
  }
};

}  // namespace sharpwave
