// How hard the sides drive a problem that starts with nothing.
#pragma once

#include <vector>

#include "grid/host_field.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// The largest sizes that the sides give.
struct Drive {
  std::vector<double> variables;
  double pressure = 0, velocity = 0;
};

/// From some dozens of times, so it may miss a short pulse. All ranks call this.
Drive measure_drive(const Problem& problem, const HostField& material);

}  // namespace sharpwave
