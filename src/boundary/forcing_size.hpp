// How hard the sides and the events drive a problem.
#pragma once

#include <vector>

#include "grid/host_field.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// The largest sizes that they give.
struct ForcingSize {
  std::vector<double> variables;
  double pressure = 0, velocity = 0;
};

/// From some dozens of times, so it may miss a short pulse. All ranks call this.
ForcingSize measure_forcing(const Problem& problem, const HostField& material,
                            const HostField& initial);

}  // namespace sharpwave
