// Tries a routine before the run, since nothing in a library says what it expects.
#pragma once

#include "clawpack/routine.hpp"
#include "grid/host_field.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// Throws an InputError that names the key of [equation] which does not fit the routine, or a
/// NumericalError if the routine stops on the initial state.
void try_routine(const Routine& routine, const Setting& keys, const Problem& problem,
                 const HostField& material, const HostField& q);

}  // namespace sharpwave
