// A source that the state switches, as cooling with a floor.
#pragma once

#include "formula/graph.hpp"

namespace sharpwave {

/// The share of the way from the inputs `now` to `ahead` at which the first switch of the
/// expression has just been passed, or else 1. A kink is no switch.
Term share_before_switch(const Expression& expression, const std::vector<bool>& is_variable,
                         const Terms& now, const Terms& ahead);

}  // namespace sharpwave
