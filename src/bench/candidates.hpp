// The tunings that are worth timing on a device.
#pragma once

#include <string>
#include <vector>

#include "device/gpu.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// The search settles one of these after the other.
enum class Aspect { teams, scratch, rows };

/// They differ from `best` in that aspect. An empty `gpu` stands for a CPU.
std::vector<Tuning> candidates(Aspect aspect, const Tuning& best, const Problem& problem,
                               const Gpu& gpu);

/// "strips of 256 cells, 8 rows"
std::string describe(const Tuning& tuning);

}  // namespace sharpwave
