#include "bench/bench.hpp"

#include <fmt/format.h>

#include "base/notice.hpp"
#include "base/world.hpp"
#include "bench/candidates.hpp"
#include "bench/laps.hpp"
#include "bench/peaks.hpp"
#include "device/runtime.hpp"

namespace sharpwave {
namespace {

constexpr int repeats = 5;
constexpr double seconds_of_repeat = 0.2;

Json time_case(const BenchCase& one, LapTimer& timer, const Peaks& peaks) {
  timer.run_for(seconds_of_repeat);  // to warm up
  std::vector<double> rates;
  Lap all;
  for (int n = 0; n < repeats; ++n) {
    const Lap lap = timer.run_for(seconds_of_repeat);
    rates.push_back(lap.rate());
    all.steps += lap.steps;
    all.cell_stages += lap.cell_stages;
  }
  const Spread rate = spread_of(rates);
  const double seconds = all.cell_stages / rate.median;

  const Problem& problem = one.problem;
  const Grid& grid = problem.grid;
  Scheme scheme = problem.scheme;
  scheme.precision = Precision::of_doubles;  // which has a key of its own
  const double bytes = bytes_of(problem);
  const std::optional<double> operations = operations_of(problem);
  const double peak = problem.scheme.is_single() ? peaks.single_flops : peaks.double_flops;
  return {{"name", one.name},
          {"equation", problem.model.name},
          {"scheme", scheme.describe()},
          {"precision", name_of(problem.scheme.precision, precision_names)},
          {"cells", grid.cells.product()},
          {"grid", std::vector<int>(grid.cells.entries, grid.cells.entries + grid.dimension)},
          {"threads", thread_count()},
          {"ranks", world::size()},
          {"tuning", describe(timer.solver().tuning())},
          {"cell_stages_per_second", rate.median},
          {"slowest", rate.least},
          {"fastest", rate.most},
          {"repeats", repeats},
          {"seconds_per_step", seconds / all.steps},
          {"bytes_per_cell_stage", bytes},
          {"flops_per_cell_stage", operations ? Json(*operations) : Json()},
          {"share_of_bandwidth", rate.median * bytes / peaks.bytes_per_second},
          {"share_of_flops", operations ? Json(rate.median * *operations / peak) : Json()}};
}

/// A standard grid may not fit this machine, and a user's may not fit a part of it.
void measure_here(const std::vector<BenchCase>& cases, bool is_whole_job,
                  const BenchListener& listener) {
  const Peaks peaks = measure_peaks();
  Json machine = describe_machine();
  machine["bytes_per_second"] = peaks.bytes_per_second;
  machine["flops"] = {{"double", peaks.double_flops}, {"single", peaks.single_flops}};
  listener.begin(machine);
  for (const BenchCase& one : cases) {
    const auto misfit = is_whole_job && !one.is_standard ? std::nullopt : why_unfit(one.problem);
    if (misfit) {
      notice(fmt::format("{} is left out on {}: {}", one.name, workers_of(machine), *misfit));
      continue;
    }
    try {
      LapTimer timer(one.problem);
      listener.take(time_case(one, timer, peaks));
    } catch (const NumericalError& error) {
      listener.fail(one.name, error.what());
    }
  }
}

}  // namespace

bool measure(const std::vector<BenchCase>& cases, const BenchListener& listener) {
  std::vector<int> counts{world::size()};
  for (int count = 1; count < world::size(); count *= 2) counts.insert(counts.begin() + 1, count);
  bool is_stopped = false;
  for (std::size_t n = 0; n < counts.size() && !is_stopped; ++n) {
    world::among_first(counts[n], [&] {
      try {
        measure_here(cases, n == 0, listener);
      } catch (const Interrupted&) {
        is_stopped = true;
      }
    });
    is_stopped = world::largest(is_stopped ? 1 : 0) > 0;
  }
  return !is_stopped;
}

}  // namespace sharpwave
