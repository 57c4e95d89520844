#include "time/step_control.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace sharpwave {

double natural_step(const Problem& problem, const Clock& clock) {
  if (problem.time.fixed_step) return *problem.time.fixed_step;
  const double by_cfl = problem.scheme.cfl / std::max(clock.cfl_rate, 1e-200);
  return std::min(by_cfl, clock.forcing_limit);
}

double next_stop(const Problem& problem, const Clock& clock, double limit) {
  for (const double end :
       {problem.average.from, problem.average.to, problem.extremes.from, problem.extremes.to}) {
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

void check_fixed_step(const Problem& problem, double rate, bool is_from_source) {
  const auto& dt = problem.time.fixed_step;
  const double limit = problem.scheme.stability_limit();
  if (!dt || *dt * rate <= limit * (1 + 1e-12)) return;
  problem.time.fixed_step_origin.refuse(
      fmt::format("{:g} gives {} of {:g}, beyond the stability limit of {:g}; take at most {:g}, "
                  "or leave dt out",
                  *dt, is_from_source ? "the stiff [source] a rate times step" : "a CFL number",
                  *dt * rate, limit, problem.scheme.cfl / rate));
}

void refuse_first_waves(const Problem& problem, const std::string& reason) {
  Origin{problem.file, 0, "initial"}.refuse(
      std::string("the initial and boundary data give waves") +
      (problem.source.empty() ? "" : " or a [source]") + " that are not finite: " + reason);
}

}  // namespace sharpwave
