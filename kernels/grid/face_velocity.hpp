// What a cell holds of the flow through its faces, for advection.
//
// A flow without divergence takes as much out of a cell as it brings in. That is true of the mean
// velocities over the faces, but not of those over the cells, so only the former conserve q
// (LeVeque 1996). The two cells at a face hold the same number, unless the velocity jumps there.
#pragma once

#include "kernels/numbers/portability.hpp"

namespace sharpwave {

/// For each axis. `split_gain` is the fluid that a cell has gained, per unit of time, once a split
/// step has swept this axis and those before it.
enum class FlowField { lower_velocity, upper_velocity, split_gain };

/// They are stored with the material, after the equation's own fields and a place for the capacity.
SHARPWAVE_INLINE constexpr int flow_component(int materials, int axis, FlowField field) {
  return materials + 1 + 3 * axis + static_cast<int>(field);
}

}  // namespace sharpwave
