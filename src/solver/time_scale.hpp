// How quickly the source and the material change of their own accord.
#pragma once

#include "problem/problem.hpp"

namespace sharpwave {

/// The longest step that follows them: a third of the shortest time from a rise to a fall, as seen
/// at 16,384 times and 32 places. Infinite if nothing both rises and falls.
double step_for_forcing(const Problem& problem);

}  // namespace sharpwave
