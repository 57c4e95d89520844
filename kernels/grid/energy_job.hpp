// What the energy of the waves is counted from: a state that is uniform in its level and its
// velocity. Any such state obeys the same balance, and one near the background keeps that from
// hiding the waves.
#pragma once

#include "kernels/grid/field.hpp"

namespace sharpwave {

struct EnergyJob {
  /// The energy density; and the weights and the amounts that make the means of level and velocity.
  enum Term { energy, compliance, compression, mass, momentum_x, momentum_y, momentum_z };
  Field q, material;
  bool has_capacity;
  double level;
  double drift[3];
  Box cells;
};

}  // namespace sharpwave
