// From an expression to C++. Nothing of the user's text gets there, not even a name: only
// operations, numbers and the places of inputs.
#pragma once

#include <string>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "formula/graph.hpp"

namespace sharpwave {

/// Statements on the type `Real`, the last of which returns the outputs as a Vec. `inputs` holds
/// the C++ for each input of a cell. Those that follow are read from the array `number`.
std::string function_body(const Expression& expression, const Names& inputs);

/// Splits off, as `fixed`, the numbers that are the same in all cells. Refuses an expression that
/// is too large for a kernel.
Hoisted for_kernel(const Expression& expression, const std::vector<bool>& varying,
                   const Origin& origin);

}  // namespace sharpwave
