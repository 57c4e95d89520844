// How long a step is, and whether it stands.
#pragma once

#include <cmath>
#include <cstdint>

#include "problem/problem.hpp"

namespace sharpwave {

/// All that the choice of the next step depends on.
struct Clock {
  double time = 0;
  std::int64_t steps = 0;
  std::int64_t rejected_steps = 0;
  std::int64_t safeguarded_faces = 0;
  std::int64_t events_fired = 0;
  double cfl_rate = 0;   // the CFL number per unit of time, as last seen
  double wave_rate = 0;  // the same without [source]
  /// Set by a rejection, and doubled by each step that stands.
  double step_limit = HUGE_VAL;
  /// Bounds every step of a run that is driven faster than its waves would tell.
  double forcing_limit = HUGE_VAL;
};

/// The step that the CFL number or `time.dt` asks for.
double natural_step(const Problem& problem, const Clock& clock);

/// The next time that a step must end at: an event, an end of the averaging window, or `limit`.
double next_stop(const Problem& problem, const Clock& clock, double limit);

struct PlannedStep {
  double dt;
  double end;  // the time after it; `stop` itself if it gets there
};

/// The next step towards `stop`. It lands on `stop` exactly, and leaves no sliver before it.
PlannedStep plan_step(const Problem& problem, const Clock& clock, double stop);

/// The CFL number that a step may turn out to have, as speeds grow within it.
double tolerated_cfl(const Problem& problem);

/// Refuses a time.dt that is unstable at the first rate.
void check_fixed_step(const Problem& problem, double rate, bool is_from_source = false);
[[noreturn]] void refuse_first_waves(const Problem& problem, const std::string& reason);

}  // namespace sharpwave
