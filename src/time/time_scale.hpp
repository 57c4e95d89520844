// How quickly the source and the material change of their own accord.
#pragma once

#include "problem/problem.hpp"

namespace sharpwave {

/// The longest step that follows them: a third of the shortest time from a rise to a fall, as seen
/// at 16,384 times and 32 places. Infinite if nothing both rises and falls.
double step_for_forcing(const Problem& problem);

/// With no wave speed to go by, one step could span a run that something drives. Then this is a
/// thousandth of the run, and else infinite.
double step_in_quiet(const Problem& problem, const Boundaries& boundaries, double rate);

/// The terms of a formula that depend on t alone, and are constant between their jumps.
Expression switches_of(const Expression& expression, int inputs);

/// Times at which a step must end, in order: one just before and one just after each jump that a
/// condition on t, or its `floor`, makes in them. None if the step is fixed.
std::vector<double> stops_at_switches(const Problem& problem);

}  // namespace sharpwave
