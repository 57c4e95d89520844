// What the device keeps for each face of the block's sides.
#pragma once

#include <cstdint>

#include "kernels/grid/field.hpp"

namespace sharpwave {

/// For each axis, a field with a few layers along that axis. Its layers take turns between the
/// lower side and the upper one.
struct SideField {
  Field of_axis[3];

  static SHARPWAVE_INLINE Index3 place(int axis, bool upper, Index3 foot, int layer = 0) {
    SHARPWAVE_UNROLL
    for (int n = 0; n < 3; ++n) foot[n] = n == axis ? 2 * layer + (upper ? 1 : 0) : foot[n];
    return foot;
  }
};

/// Sums of the density and of the inward momentum over a side. They count in whole parts of their
/// largest terms, and so have the same bits in any order.
struct SideInflow {
  static constexpr double parts = 0x1p38;
  double largest[2];
  std::int64_t sums[2];

  SHARPWAVE_INLINE double mean_velocity() const {
    if (sums[0] == 0) return 0;
    return largest[1] / largest[0] * (static_cast<double>(sums[1]) / static_cast<double>(sums[0]));
  }
};

/// Each has the variables as its components, and exists only where a side's flags ask for it.
struct SideFields {
  /// What a source adds to each layer of ghost cells, and then to the last cell to reach the side.
  SideField offsets;
  /// The share of each variable's source that the flux balanced as the run began.
  SideField held_shares;
  /// The flux of each variable through the face, or NaN if the Riemann problem is to give it.
  SideField fluxes;
  /// The last cell, as the run began, and as the step did.
  SideField first_state, step_state;
  /// Over the open part of each side, as the step began.
  SideInflow* inflows = nullptr;
};

}  // namespace sharpwave
