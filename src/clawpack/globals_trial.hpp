// Finds out how a routine uses its common blocks and module variables, by changing their bytes and
// seeing whether its answers change. That needs no debugging information.
#pragma once

#include "clawpack/trial.hpp"

namespace sharpwave {

/// Throws an InputError if the routine takes a double of the file for something shorter, or depends
/// on what nothing has set. `origin` is blamed for the latter.
void try_globals(const Routine& routine, const TrialProblems& problems, const Origin& origin);

}  // namespace sharpwave
