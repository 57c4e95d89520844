#include "bench/laps.hpp"

#include <algorithm>

#include "base/interrupt.hpp"
#include "base/stopwatch.hpp"
#include "grid/field_checksum.hpp"

namespace sharpwave {

LapTimer::LapTimer(Problem problem) : problem_(std::move(problem)) {
  problem_.time.max_steps.reset();
  problem_.model.code.general.clear();  // which would stand in for a kernel that is not compiled
  start();
}

void LapTimer::start() {
  TestSwitches switches;
  switches.computes_all = true;
  solver_.reset();  // there may be no room for two
  solver_ = std::make_unique<Solver>(problem_, switches);
}

Lap LapTimer::run_for(double seconds) {
  enum Request { carry_on, end_lap, stop };
  const Stopwatch stopwatch;
  const auto poll = [stopwatch, seconds] {
    return is_interrupted() ? stop : stopwatch.seconds() >= seconds ? end_lap : carry_on;
  };
  Lap lap;
  do {
    if (solver_->time() == problem_.time.end) start();
    lap.seconds -= solver_->stepping_seconds();
    lap.cell_stages -= solver_->cell_stages();
    solver_->set_poll(poll);
    solver_->step(problem_.time.end);
    lap.seconds += solver_->stepping_seconds();
    lap.cell_stages += solver_->cell_stages();
    ++lap.steps;
  } while (solver_->polled() == carry_on);
  if (solver_->polled() == stop) throw Interrupted();
  lap.seconds = world::largest(lap.seconds);
  return lap;
}

std::vector<std::int64_t> LapTimer::checksums_after(int steps) {
  for (int n = 0; n < steps && solver_->time() < problem_.time.end; ++n)
    solver_->step(problem_.time.end);
  const HostField q = solver_->state();
  std::vector<std::int64_t> sums;
  for (int v = 0; v < q.layout.components; ++v) sums.push_back(checksum_of(problem_.grid, q, v));
  return sums;
}

Spread spread_of(std::vector<double> values) {
  std::ranges::sort(values);
  const std::size_t last = values.size() - 1;
  return {values[0], (values[last / 2] + values[(last + 1) / 2]) / 2, values[last]};
}

}  // namespace sharpwave
