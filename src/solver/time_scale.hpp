// How quickly the source and the material change of their own accord.
#pragma once

#include "problem/problem.hpp"

namespace sharpwave {

/// The longest step that follows them: a third of the shortest time from a rise to a fall, as seen
/// at 16,384 times and 32 places. Infinite if nothing both rises and falls.
double step_for_forcing(const Problem& problem);

/// Times at which a step must end, in order: one just before and one just after each jump that a
/// condition on t, or its `floor`, makes in them. None if the step is fixed.
std::vector<double> stops_at_switches(const Problem& problem);

}  // namespace sharpwave
