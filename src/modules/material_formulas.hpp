// The kernel of a material that depends on time.
#pragma once

#include "modules/cell_code.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// Stores the fields that move, and the flow through the faces if they are velocities.
CellModule material_module(const Problem& problem);

}  // namespace sharpwave
