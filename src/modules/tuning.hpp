// The best tuning of each stage kernel on each device, which the kernel cache keeps. These need a
// Runtime, and all ranks call them.
#pragma once

#include "problem/problem.hpp"

namespace sharpwave {

/// The usual one, unless another was kept and its kernel is at hand.
Tuning kept_tuning(const Problem& problem, const Scheme& scheme);

void keep_tuning(const Problem& problem, const Scheme& scheme, const Tuning& tuning);

}  // namespace sharpwave
