// Stores the derived fields of each cell.
#pragma once

#include "kernels/grid/row_pieces.hpp"
#include "kernels/riemann/line.hpp"

namespace sharpwave {

struct Deriving {
  Field q, material, to;
};

template <class Eq>
struct DeriveKernel {
  Eq equation;
  Deriving job;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    const RowPieces pieces{job.q.layout.cells};
    Index3 cell = pieces.first(n);
    for (const int end = cell[0] + pieces.length(cell); cell[0] < end; ++cell[0]) {
      auto fields = equation.derived(read_state<Eq>(job.q, job.material, cell));
      SHARPWAVE_UNROLL
      for (int d = 0; d < num_derived<Eq>; ++d) *job.to.at(d, cell) = fields[d];
    }
  }
};

}  // namespace sharpwave
