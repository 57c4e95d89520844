// The kernels alone: the stages of one step, again and again, for the problems in cases/.
// `sharpwave bench` times real steps.
#include <benchmark/benchmark.h>

#include <iostream>

#include "device/runtime.hpp"
#include "solver/stepper.hpp"
#include "variants.hpp"

namespace sharpwave {
namespace {

void run_stages(benchmark::State& state, const Variant& variant) {
  const Problem problem = read_case(variant.of_case, variant.overrides);
  Stepper stepper(problem, {});
  const double rate = stepper.measure_rates(0).wave_rate;
  double computed = 0;
  for ([[maybe_unused]] auto iteration : state)
    computed += stepper.attempt(0, 0, problem.scheme.cfl / rate, rate).computed;
  state.counters["cell_stages_per_second"] = {computed, benchmark::Counter::kIsRate};
}

void add_all() {
  for (const Variant& variant : all_variants()) {
    benchmark::RegisterBenchmark((variant.of_case + "/" + variant.name).c_str(), run_stages,
                                 variant)
        ->UseRealTime()
        ->Unit(benchmark::kMillisecond);
  }
}

}  // namespace
}  // namespace sharpwave

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  try {
    const sharpwave::Runtime runtime;
    sharpwave::add_all();
    benchmark::RunSpecifiedBenchmarks();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 4;
  }
  return 0;
}
