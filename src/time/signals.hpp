// Shortens the steps that would miss what drives a run.
//
// The answer depends on the problem and the step alone, so it is the same on every rank, and after
// a restart.
#pragma once

#include <vector>

#include "time/signal.hpp"
#include "time/step_control.hpp"

namespace sharpwave {

class Signals {
 public:
  explicit Signals(const Problem& problem)
      : least_step_(1e-12 * problem.time.end), is_fixed_(problem.time.fixed_step.has_value()) {}

  void add(Signal signal, const Origin& origin) {
    watched_.emplace_back(std::move(signal), origin);
  }

  /// A fixed step stays as it is, but is warned of, once.
  PlannedStep follow(double time, const PlannedStep& step);

 private:
  std::vector<std::pair<Signal, Origin>> watched_;
  double least_step_;
  bool is_fixed_;
};

}  // namespace sharpwave
