// The plan by which ghost cells are filled. The host makes it, and the ghost kernel follows it.
#pragma once

#include "kernels/grid/layout.hpp"

namespace sharpwave {

enum class BoundaryKind {
  extrapolate,
  wall,
  periodic,
  inflow,         // given values replace some or all variables
  moving_wall,    // the given value is the wall's velocity
  incident,       // given values set the incoming waves; outgoing waves leave
  open,           // the equation fills the ghost cells from the given values
  driven_mirror,  // it changes their mirror images by the given values
  mixed,          // each column has a kind of its own, which comes with its values
};

SHARPWAVE_INLINE constexpr bool reflects(BoundaryKind kind) {
  return kind == BoundaryKind::wall || kind == BoundaryKind::moving_wall ||
         kind == BoundaryKind::driven_mirror;
}

constexpr bool takes_values(BoundaryKind kind) { return kind >= BoundaryKind::inflow; }

/// How far the slopes along a face reach.
constexpr int corner_width = 2;

/// So many cells inside give a source beyond a side.
constexpr int continued_cells = 4;

inline Box feet_of_side(const Layout& layout, int axis, bool upper, bool has_corners) {
  Box feet = layout.interior();
  feet.end[0] = layout.padded_width();
  for (int earlier = 0; has_corners && earlier < axis; ++earlier) {
    feet.begin[earlier] -= corner_width;
    feet.end[earlier] += corner_width;
  }
  feet.begin[axis] = upper ? layout.cells[axis] - 1 : 0;
  feet.end[axis] = feet.begin[axis] + 1;
  return feet;
}

/// The ghost cells on one side of a block. They form columns along `axis`, one for each cell of
/// `feet`: the cells of the block that touch this side.
struct GhostSide {
  BoundaryKind kind = BoundaryKind::extrapolate;
  int axis = 0;
  bool upper = false;
  Box feet{};
  bool has_corners = false;  // the feet then run on into the ghost cells of the earlier axes
  int columns = 0;
  unsigned odd = 0;  // bit v is set if a wall flips variable v, which is not the vector's component
  unsigned given = 0;  // bit v is set if value v is given
  int values = 0;      // per ghost cell
  Offset first_value = 0;
  bool refills_material = false;  // a mixed side does, if only some of its kinds mirror it
  bool is_balanced = false;       // a source acts on the side, and there are `offsets` for it
  bool fixes_flux = false;        // there are `fluxes` for it
  bool limits_inflow = false;     // there are a `step_state` and a SideInflow for it
  bool is_anchored = false;       // `extrapolate` may let in waves from its `first_state`
  double ending = 0;              // the share of them that a source which stops there asks for
  // These are set by the equation's rules, and are for its SideRules.
  bool continues_material = false;
  double parameters[2]{};

  SHARPWAVE_INLINE int number() const { return 2 * axis + (upper ? 1 : 0); }

  /// Whether a wall reverses a variable, if the field's vector starts at `vector`.
  SHARPWAVE_INLINE bool flips(int variable, int vector) const {
    return (vector >= 0 && variable == vector + axis) || (odd >> variable & 1U) != 0;
  }

  /// A mixed side has a column's kind and its `given` as the last two values of layer 0.
  SHARPWAVE_INLINE int kind_value() const { return values - 2; }
  SHARPWAVE_INLINE int given_value() const { return values - 1; }

  /// The cell that stands for a foot. The padding at the end of a row only has to hold valid
  /// states, so it repeats the last cell.
  SHARPWAVE_INLINE Index3 source_of(Index3 foot, const Layout& layout) const {
    if (foot[0] >= layout.cells[0] && !has_corners) foot[0] = layout.cells[0] - 1;
    return foot;
  }

  /// Where a value for a ghost cell is, among those of one stage. Layer 0 touches the block.
  SHARPWAVE_INLINE Offset value_index(int layer, int value, int column) const {
    return first_value + Offset{layer * values + value} * columns + column;
  }
};

/// Side 2 axis is the lower one, and side 2 axis + 1 the upper one.
constexpr int max_sides = 6;

struct GhostPlan {
  GhostSide sides[max_sides];
  Offset values_per_stage = 0;

  SHARPWAVE_INLINE Offset columns() const {
    Offset count = 0;
    for (const GhostSide& side : sides) count += side.columns;
    return count;
  }

  /// The side that the plan's n-th column belongs to. n becomes the number within that side.
  SHARPWAVE_INLINE const GhostSide& side_of(Offset& n) const {
    int number = 0;
    while (n >= sides[number].columns) n -= sides[number++].columns;
    return sides[number];
  }
};

}  // namespace sharpwave
