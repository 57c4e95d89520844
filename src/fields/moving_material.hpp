// A material that depends on time.
#pragma once

#include "formula/graph.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// Whether a component of the material changes with time. A modulus may do so with its partner.
bool moves(const Problem& problem, int component);

/// Each material of a cell, from the inputs of a formula: those that move are computed, and the
/// others are the stored ones. One that must be positive and is not becomes NaN.
Terms material_at_time(const Problem& problem, const Terms& inputs);

}  // namespace sharpwave
