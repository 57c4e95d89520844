// [source], as the device evaluates it.
#pragma once

#include "problem/problem.hpp"
#include "solver/cell_code.hpp"

namespace sharpwave {

/// Gives the mean of each variable's source over a cell, and the rate that its stiffness asks for.
CellModule source_module(const Problem& problem);

}  // namespace sharpwave
