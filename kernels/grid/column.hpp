// The ghost cells that stand on one cell of a side.
#pragma once

#include "kernels/grid/boundary.hpp"
#include "kernels/numbers/number.hpp"

namespace sharpwave {

struct GhostColumn {
  const GhostSide& side;
  const Layout& layout;
  int number;
  const double* values;  // of the stage
  BoundaryKind kind;
  unsigned given;

  SHARPWAVE_INLINE GhostColumn(const GhostSide& of_side, const Layout& of_field, int column,
                               const double* of_stage)
      : side(of_side),
        layout(of_field),
        number(column),
        values(of_stage),
        kind(side.kind),
        given(side.given) {
    if (kind != BoundaryKind::mixed || side.values == 0) return;
    kind = static_cast<BoundaryKind>(static_cast<int>(value(0, side.kind_value())));
    given = static_cast<unsigned>(value(0, side.given_value()));
  }

  /// The padding at the end of a row repeats the last layer. A GPU has no packs, and reads none.
  SHARPWAVE_INLINE int length() const {
    const int cells = layout.cells[0];
    return layout.ghosts +
           (lanes<Pack> > 1 && side.axis == 0 && side.upper ? layout.padded_width() - cells : 0);
  }
  SHARPWAVE_INLINE int layer(int depth) const {
    return depth < layout.ghosts ? depth : layout.ghosts - 1;
  }

  /// The cell that lies so far inside the foot.
  SHARPWAVE_INLINE Index3 inside(int distance) const {
    return moved(side.source_of(side.feet.cell(number), layout), -distance);
  }
  SHARPWAVE_INLINE Index3 ghost(int depth) const {
    return moved(side.feet.cell(number), 1 + depth);
  }

  SHARPWAVE_INLINE double inward() const { return side.upper ? -1.0 : 1.0; }
  SHARPWAVE_INLINE bool has(int bit) const { return (given >> bit & 1U) != 0; }
  SHARPWAVE_INLINE double value(int depth, int n) const {
    return values[side.value_index(layer(depth), n, number)];
  }

 private:
  SHARPWAVE_INLINE Index3 moved(Index3 cell, int outwards) const {
    SHARPWAVE_UNROLL
    for (int axis = 0; axis < 3; ++axis)
      cell[axis] += axis != side.axis ? 0 : (side.upper ? outwards : -outwards);
    return cell;
  }
};

}  // namespace sharpwave
