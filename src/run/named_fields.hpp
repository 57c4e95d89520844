// A solver's present fields, under the names that xarray shows for a frame.
#pragma once

#include <functional>
#include <string>

#include "solver/solver.hpp"

namespace sharpwave {

using TakeField = std::function<void(const std::string& name, const HostField&, int component)>;

/// Calls `take` once for each of the `wanted` names that there is, or for all if none is wanted:
/// variables, derived fields, material, output fields, averages and extremes.
void for_named_fields(Solver& solver, const Names& wanted, const TakeField& take);

}  // namespace sharpwave
