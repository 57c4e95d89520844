// Shortens the steps that would miss what the boundaries bring.
//
// The answer depends on the problem and the step alone, so it is the same on every rank, and after
// a restart.
#pragma once

#include <cstdint>
#include <vector>

#include "grid/host_field.hpp"
#include "time/signal.hpp"
#include "time/step_control.hpp"

namespace sharpwave {

class SideSignals {
 public:
  /// For the boundaries that serve once so many events have fired. All ranks call this alike.
  SideSignals(const Problem& problem, std::int64_t events_fired, const HostField& material);

  /// A fixed step stays as it is, but is warned of, once.
  PlannedStep follow(double time, const PlannedStep& step);

 private:
  void add(const Problem& problem, const Expression& expression, const HostField& material,
           int side, Span times);

  std::vector<Signal> signals_;
  std::vector<Origin> origins_;
  double least_step_;
  bool is_fixed_;
  bool is_classic_;
};

}  // namespace sharpwave
