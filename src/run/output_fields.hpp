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

/// Calls take(dataset, values) for each extra field of a frame, such as "fields/stress" or
/// "rms/p". They are made one at a time, to save memory.
void for_extra_fields(Solver& solver, const HostField& q,
                      const std::function<void(const std::string&, const HostField&)>& take);

}  // namespace sharpwave
