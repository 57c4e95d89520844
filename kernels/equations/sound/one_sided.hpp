// Stencils that stop at an interface, as in the paper's f-wave tables.
//
// Where the speed of sound jumps, the solution has a kink, and a stencil across it is of second
// order. One that keeps to the cell's own side is of high order, but cannot keep the energy of the
// cell averages from rising: that of the exact averages rises too, as a wave is stretched in a
// faster medium. So it is used only while the waves' energy flows into the slower one.
#pragma once

#include "kernels/equations/sound/sound.hpp"

namespace sharpwave {

/// 1 if the energy of the waves' time derivatives flows through a face into the slower side, 0 if
/// it flows the other way, and continuous in between.
template <class Real>
SHARPWAVE_INLINE Real slowing(const Sound<Real>& left, const Sound<Real>& right) {
  const Real dp = right.pressure - left.pressure;
  const Real zdu = 0.5 * (left.impedance + right.impedance) * (right.velocity - left.velocity);
  const Real flow = 8.0 * dp * zdu / max(square(dp) + square(zdu), least_of<Real>);
  return min(max(select(left.speed > right.speed, flow, -flow), 0.0), 1.0);
}

/// For each of the four faces around a cell: its slowing, if it alone is an interface, and else 0.
template <int Cell, class Records>
SHARPWAVE_INLINE auto lone_interface(const Records& records) {
  Vec<decltype(records(0).slowing), 4> step, cut;
  SHARPWAVE_UNROLL
  for (int k = 0; k < 4; ++k)
    step[k] = abs(records(Cell - 1 + k).speed[1] - records(Cell - 1 + k).speed[0]);
  auto least =
      mul_add(0.9, (step[0] + step[3]) + (step[1] + step[2]), 1e-3 * records(Cell).speed[1]);
  SHARPWAVE_UNROLL
  for (int k = 0; k < 4; ++k) cut[k] = select(step[k] > least, records(Cell - 1 + k).slowing, 0.0);
  return cut;
}

/// Replaces the jumps at and beyond face k by extrapolation from the cell's side, to the degree
/// cut[k].
template <class Real>
SHARPWAVE_INLINE void extrapolate(Vec<Real, 4>& j, const Vec<Real, 4>& cut) {
  const Real bend_below = (j[0] + j[2]) - 2.0 * j[1];
  const Real bend_above = (j[1] + j[3]) - 2.0 * j[2];
  const Real twist = bend_above - bend_below;
  j[0] += cut[0] * twist - cut[1] * (bend_below + 2.0 * bend_above);
  j[1] = j[1] - cut[1] * bend_above;
  j[2] = j[2] - cut[2] * bend_below;
  j[3] = j[3] - (cut[3] * twist + cut[2] * (bend_above + 2.0 * bend_below));
}

}  // namespace sharpwave
