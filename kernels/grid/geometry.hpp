// The shape of the cells, as a stage asks for it.
#pragma once

#include "kernels/numbers/number.hpp"

namespace sharpwave {

/// Equal boxes. All lengths are in the units of the kernel.
template <class Number>
struct Uniform {
  Number inverse_widths[3];
  Number celerity_shares[3];  // see Sweep
  Number x_lower, x_width;    // of the whole grid,
  int x_offset;               // and the place of this block in it

  SHARPWAVE_INLINE Number inverse_spacing(int axis) const { return inverse_widths[axis]; }
  SHARPWAVE_INLINE Number celerity_share(int axis) const { return celerity_shares[axis]; }

  /// Of cell i of the block, and of as many after it as `Real` has lanes.
  template <class Real>
  SHARPWAVE_INLINE Real center_x(int i) const {
    return x_lower + (lane_indices<Real>(x_offset + i) + 0.5) * x_width;
  }

  template <class Other>
  Uniform<Other> in() const {
    const auto as = [](Number number) { return static_cast<Other>(number); };
    return {{as(inverse_widths[0]), as(inverse_widths[1]), as(inverse_widths[2])},
            {as(celerity_shares[0]), as(celerity_shares[1]), as(celerity_shares[2])},
            as(x_lower),
            as(x_width),
            x_offset};
  }
};

}  // namespace sharpwave
