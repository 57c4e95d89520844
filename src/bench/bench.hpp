// Measures the cases on the threads and ranks that this process has. docs/bench.md describes the
// results, which are JSON from the start because they pass between processes.
#pragma once

#include <functional>

#include "bench/cases.hpp"
#include "run/machine.hpp"

namespace sharpwave {

struct BenchListener {
  std::function<void(const Json& machine)> begin;  // for each number of ranks
  std::function<void(const Json& row)> take;
  std::function<void(const std::string& name, const std::string& reason)> fail;  // the others go on
};

/// On all ranks, then on each power of two below their number. Returns false if it was
/// interrupted. All ranks call this, with a Runtime.
bool measure(const std::vector<BenchCase>& cases, const BenchListener& listener);

}  // namespace sharpwave
