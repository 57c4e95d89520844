// What the host tells the ghost kernel of a side of shallow water.
#pragma once

#include "kernels/numbers/portability.hpp"

namespace sharpwave {

/// The values of an open side, and the further bits of its `given`.
struct WaterSide {
  enum Value { depth, inflow, along };  // the last two are discharges, into and along the side
  enum Bit {
    inflow_is_velocity = 3,
    along_is_velocity,
    depth_is_over_foot,  // over the bed of the last cell, and not over that at the side
    differs_by_layer,
    is_incident,
  };
  /// Where the bed goes on: the width of a cell, and the bed's mean fall in one, towards the side.
  enum Parameter { cell_width, mean_fall };
};

/// Whether the `given` of an open side holds the flow through the side itself, and no depth.
SHARPWAVE_INLINE constexpr bool sets_discharge(unsigned given) {
  constexpr unsigned inflow = 1U << WaterSide::inflow;
  return (given & (inflow | 1U << WaterSide::depth | 1U << WaterSide::differs_by_layer)) == inflow;
}

}  // namespace sharpwave
