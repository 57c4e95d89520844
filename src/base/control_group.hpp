// The limits that Linux sets for a batch job or a container, by control groups of version 1 or 2.
#pragma once

#include <string>
#include <vector>

#include "base/files.hpp"

namespace sharpwave {

struct GroupLimit {
  std::string group;  // all processes in it share the amount
  double amount;
};

/// In bytes, of this process's group and those above it. Tests give another root folder.
std::vector<GroupLimit> memory_limits(const Path& root = "/");

/// Likewise, in CPUs' worth of time.
std::vector<GroupLimit> cpu_limits(const Path& root = "/");

/// This rank's part of the tightest limit, when each is divided among the ranks that it holds for.
/// All ranks must call this. Infinite if there is no limit.
double share_of(const std::vector<GroupLimit>& limits);

}  // namespace sharpwave
