// The bed beyond an open side of a flow with friction.
//
// A bed that levels off there would dam the flow, which the slope no longer drives against its
// friction. One that always kept its slope would drain a lake at rest. So it keeps as much of its
// slope as twice the friction asks for: none in still water, and all of it in uniform flow, to
// which a river then tends.
#pragma once

#include "kernels/equations/thin_water.hpp"
#include "kernels/grid/boundary.hpp"
#include "kernels/grid/field.hpp"

namespace sharpwave {

struct OpenBedKernel {
  GhostPlan plan;  // of the open sides only
  Field q, material;
  int manning;  // its component
  Vec<double, 2> spacing;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    const GhostSide& side = plan.side_of(n);
    const Index3 ghost = side.feet.cell(static_cast<int>(n));
    const Index3 foot = side.source_of(ghost, q.layout);
    const int sign = side.upper ? 1 : -1;
    const Offset outward = sign * material.layout.stride(side.axis);

    const double h = max(*q.at(0, foot), 1e-100);
    const double across = q.layout.dimension == 2 ? *q.at(2 - side.axis, foot) / h : 0.0;
    const double out = sign * *q.at(1 + side.axis, foot) / h;
    const double friction_slope = square(*material.at(manning, foot)) * out *
                                  sqrt(square(out) + square(across)) / (h * cbrt(h));
    const double* const bed = material.at(0, foot);
    const double width = side.axis == 0 ? spacing[0] : spacing[1];
    const double fall = thin_water::minmod(bed[-outward] - bed[0], 2 * friction_slope * width);
    for (int layer = 1; layer <= q.layout.ghosts; ++layer)
      material.at(0, ghost)[layer * outward] = bed[0] - layer * fall;
  }
};

}  // namespace sharpwave
