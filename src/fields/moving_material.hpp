// A material that depends on time.
#pragma once

#include "modules/cell_code.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// Whether a component of the material changes with time. That of sound may do so with its partner.
bool moves(const Problem& problem, int component);

/// Each material of a cell, from the inputs of a formula: those that move are computed, and the
/// others are the stored ones. One that must be positive and is not becomes NaN.
Terms material_at_time(const Problem& problem, const Terms& inputs);

/// Stores those that move, and the flow through the faces if they are velocities.
CellModule material_module(const Problem& problem);

}  // namespace sharpwave
