// [source], as the device evaluates it.
#pragma once

#include "fields/source_form.hpp"
#include "modules/cell_code.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// Gives the mean of each variable's source over a cell, and the rate that its stiffness asks for.
CellModule source_module(const Problem& problem, const SourceForm& form);

}  // namespace sharpwave
