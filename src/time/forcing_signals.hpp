// How the source and the material change of their own accord.
#pragma once

#include "formula/peak.hpp"
#include "time/signals.hpp"

namespace sharpwave {

/// The grid, from the start to the end.
Region region_of_run(const Problem& problem);

void watch_forcing(const Problem& problem, Signals& signals);

/// With no wave speed to go by, one step could span a run that something drives. Then this is a
/// thousandth of the run, and else infinite.
double step_in_quiet(const Problem& problem, const Boundaries& boundaries, double rate);

/// The terms of a formula that depend on t alone, and are constant between their jumps.
Expression switches_of(const Expression& expression, int inputs);

}  // namespace sharpwave
