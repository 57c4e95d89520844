// The ghost cells that stand on one cell of a side.
#pragma once

#include "kernels/grid/boundary.hpp"
#include "kernels/grid/side_fields.hpp"
#include "kernels/numbers/number.hpp"

namespace sharpwave {

struct GhostColumn {
  const GhostSide& side;
  const Layout& layout;
  int number;
  const double* values;  // of the stage
  const SideFields& kept;
  BoundaryKind kind;
  unsigned given;

  SHARPWAVE_INLINE GhostColumn(const GhostSide& of_side, const Layout& of_field, int column,
                               const double* of_stage, const SideFields& fields)
      : side(of_side),
        layout(of_field),
        number(column),
        values(of_stage),
        kept(fields),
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

  /// The column's own entry of one of the fields that are `kept`.
  SHARPWAVE_INLINE Entry of(const SideField& field, int variable, int layer = 0) const {
    const Index3 place = SideField::place(side.axis, side.upper, side.feet.cell(number), layer);
    return field.of_axis[side.axis](variable, place);
  }

  /// What a source adds to a variable at this depth.
  SHARPWAVE_INLINE double offset(int variable, int depth) const {
    return side.is_balanced ? offset_in_layer(variable, layer(depth)) : 0.0;
  }
  /// A variable on the inner face of the side, as far as a source tells it from the last cell's.
  SHARPWAVE_INLINE double at_side(const Field& q, int variable) const {
    const double own = q(variable, inside(0));
    return side.is_balanced ? own + offset_in_layer(variable, layout.ghosts) : own;
  }

  /// u² / 2 of the flow into this column, as far as it exceeds that of the side's mean. A side that
  /// held its pressure against such a jet would give it that energy for nothing, and so feed it.
  /// The state must begin with a density and a momentum.
  SHARPWAVE_INLINE double excess_head() const {
    if (!side.limits_inflow) return 0;
    const double speed = max(inward() * of(kept.step_state, 1 + side.axis), 0.0) /
                         max(of(kept.step_state, 0)[0], tiny);
    const double mean = max(kept.inflows[side.number()].mean_velocity(), 0.0);
    return 0.5 * max(square(speed) - square(mean), 0.0);
  }

 private:
  SHARPWAVE_INLINE double offset_in_layer(int variable, int layer) const {
    const Index3 place = SideField::place(side.axis, side.upper, inside(0), layer);
    return kept.offsets.of_axis[side.axis](variable, place);
  }

  SHARPWAVE_INLINE Index3 moved(Index3 cell, int outwards) const {
    SHARPWAVE_UNROLL
    for (int axis = 0; axis < 3; ++axis)
      cell[axis] += axis != side.axis ? 0 : (side.upper ? outwards : -outwards);
    return cell;
  }
};

}  // namespace sharpwave
