// The bed beyond an open side of a flow with friction.
//
// A bed that levels off there would dam the flow, which the slope no longer drives against its
// friction. One that always kept its slope would drain a lake at rest. So it keeps as much of its
// slope as twice the friction asks for: none in still water, and all of it in uniform flow, to
// which a river then tends.
#pragma once

#include "kernels/boundaries/column.hpp"
#include "kernels/grid/field.hpp"
#include "kernels/reconstruction/limit.hpp"

namespace sharpwave {

SHARPWAVE_INLINE void continue_bed(const Field& q, const Field& material,
                                   const GhostColumn& column) {
  const int axis = column.side.axis;
  const Index3 foot = column.inside(0);
  const double h = max(*q.at(0, foot), 1e-100);
  const double out = -column.inward() * *q.at(1 + axis, foot) / h;
  const double along = q.layout.dimension == 2 ? *q.at(2 - axis, foot) / h : 0.0;
  const double manning = *material.at(material.layout.components - 1, foot);
  const double friction_slope =
      square(manning) * out * sqrt(square(out) + square(along)) / (h * cbrt(h));
  const double bed = *material.at(0, foot);
  const double fall = limit(Limiter::minmod, *material.at(0, column.inside(1)) - bed,
                            2 * friction_slope * column.side.friction_length);
  for (int depth = 0; depth < column.length(); ++depth)
    *material.at(0, column.ghost(depth)) = bed - (1 + column.layer(depth)) * fall;
}

}  // namespace sharpwave
