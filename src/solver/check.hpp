// What can be said of a problem with neither a kernel nor a device.
#pragma once

#include "problem/problem.hpp"

namespace sharpwave {

/// Makes and checks the material, the initial state and the boundary values in memory of its own.
/// Returns the CFL number per unit of time, from the wave speeds of the cells, or 0 if the equation
/// cannot tell those.
double check_on_host(const Problem& problem);

}  // namespace sharpwave
