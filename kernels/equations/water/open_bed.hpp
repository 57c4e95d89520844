// The bed beyond an open side of a flow with friction.
//
// A bed that levels off there would dam the flow, which the slope no longer drives against its
// friction. One that always kept its slope would drain a lake at rest. So it keeps as much of its
// slope as twice the friction asks for: none in still water, and all of it in uniform flow, to
// which a river then tends.
#pragma once

#include "kernels/equations/water/water_side.hpp"
#include "kernels/grid/column.hpp"
#include "kernels/grid/field.hpp"
#include "kernels/numbers/limit.hpp"

namespace sharpwave {

/// Of the water that the bed is to drive out of the side. Through `extrapolate` it drives none in,
/// or a puddle there would become a river.
SHARPWAVE_INLINE double outward_velocity(const Field& q, const GhostColumn& column, double h) {
  const double own = -column.inward() * q(1 + column.side.axis, column.inside(0)) / h;
  if (column.kind == BoundaryKind::extrapolate) return max(own, 0.0);
  if (!sets_discharge(column.given)) return own;
  return -column.value(0, WaterSide::inflow) / (column.has(WaterSide::inflow_is_velocity) ? 1 : h);
}

SHARPWAVE_INLINE void continue_bed(double gravity, const Field& q, const Field& material,
                                   const GhostColumn& column) {
  const GhostSide& side = column.side;
  const Index3 foot = column.inside(0);
  const double h = max(q(0, foot)[0], 1e-50);
  const double out = outward_velocity(q, column, h);
  const double along = q.layout.dimension == 2 ? q(2 - side.axis, foot) / h : 0.0;
  const double manning = material(material.layout.components - 1, foot);
  const double friction_slope =
      square(manning) * out * sqrt(square(out) + square(along)) / (h * cbrt(h));
  const double bed = material(0, foot);
  double own_fall = material(0, column.inside(1)) - bed;
  double asked = 2 * friction_slope * side.parameters[WaterSide::cell_width];
  if (column.kind == BoundaryKind::extrapolate) {
    // The last two cells of a surveyed bed may be level, or rise, by chance.
    own_fall = max(own_fall, side.parameters[WaterSide::mean_fall]);
    // A flow that deepens towards the side slows down, and its surface rises by Fr² of the fall.
    // With nothing beyond to take that rise away, a pond would go on filling.
    asked += square(out) / (gravity * h) * own_fall;
  }
  const double fall = limit(Limiter::minmod, own_fall, asked);
  for (int depth = 0; depth < column.length(); ++depth)
    material(0, column.ghost(depth)).set(bed - (1 + column.layer(depth)) * fall);
}

}  // namespace sharpwave
