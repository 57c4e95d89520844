// How short a step [source] needs.
#pragma once

#include "modules/cell_code.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// The inverse of the source's time scale in a cell, whose formula inputs are `center`. A
/// variable's source is its formula plus its `forcing`.
Term stiffness(const Problem& problem, const FieldSources& formulas, const Terms& forcing,
               CellCode& code, const Terms& center, Term capacity);

/// Turns that into a CFL number per unit of time. A step spans at most cfl / 4 of the time scale,
/// which keeps it accurate. A step that the user has fixed need only be stable.
inline double stiffness_weight(const Problem& problem) {
  return problem.time.fixed_step ? 1 : std::max(1.0, 4 / problem.time.forcing_share);
}

}  // namespace sharpwave
