#include "solver/step_control.hpp"

#include <algorithm>

namespace sharpwave {

double natural_step(const Problem& problem, const Clock& clock) {
  if (problem.time.fixed_step) return *problem.time.fixed_step;
  const double by_cfl = problem.scheme.cfl / std::max(clock.rate, 1e-200);
  return std::min(by_cfl, clock.quiet_limit);
}

double next_stop(const Problem& problem, const Clock& clock, double limit) {
  for (const double end : {problem.average.from, problem.average.to}) {
    if (end > clock.time) limit = std::min(limit, end);
  }
  const auto next = static_cast<std::size_t>(clock.events_fired);
  return next < problem.events.size() ? std::min(limit, problem.events[next].time) : limit;
}

PlannedStep plan_step(const Problem& problem, const Clock& clock, double stop) {
  constexpr double hair = 1e-3;
  double dt = std::min(natural_step(problem, clock), clock.step_limit);
  const double remaining = stop - clock.time;
  if (remaining <= dt * (1 + hair)) return {remaining, stop};
  if (!problem.time.fixed_step && remaining < 1.1 * dt) dt = 0.5 * remaining;
  // The step is the difference of the two times as they are stored, so that no error piles up.
  const double end = clock.time + dt;
  return {end - clock.time, end};
}

double tolerated_cfl(const Problem& problem) {
  // The margin lets a step at the limit itself be stretched by a hair.
  const double limit = 1.002 * problem.scheme.stability_limit();
  return problem.time.fixed_step ? limit : std::min(1.05 * problem.scheme.cfl, limit);
}

}  // namespace sharpwave
