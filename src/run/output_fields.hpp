// The fields and totals that are computed for output.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "solver/solver.hpp"

namespace sharpwave {

using Totals = std::vector<std::pair<std::string, double>>;

/// Σ κ q ΔV of each variable. In radial geometry a cell is a ring.
Totals state_totals(Solver& solver);

/// A solution at one time, on the host. It borrows all but its clock.
struct Instant {
  const Problem& problem;
  Clock clock;
  HostField q, material, integrals, extremes;
};

/// It is valid until the next step.
Instant instant_of(Solver& solver);

/// Calls take(dataset, values) for each extra field of a frame, such as "fields/stress" or
/// "rms/p". They are made one at a time, to save memory.
void for_extra_fields(const Instant& instant,
                      const std::function<void(const std::string&, const HostField&)>& take);

/// All of the equation's.
OwnedField derived_fields_of(const Problem& problem, const HostField& q, const HostField& material);

}  // namespace sharpwave
