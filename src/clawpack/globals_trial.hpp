// The part of the probe that looks at how a routine uses its common blocks and module variables.
#pragma once

#include "clawpack/trial.hpp"

namespace sharpwave {

/// Throws an InputError if the routine reads a value as another type than the file gave it, or
/// reads what nothing has set. `origin` is blamed for the latter.
void try_globals(const Routine& routine, const TrialProblems& problems, const Origin& origin);

}  // namespace sharpwave
