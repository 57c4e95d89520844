// Cell-stages per second of whole steps, for the problems in cases/.
#include <benchmark/benchmark.h>

#include <iostream>

#include "solver/runtime.hpp"
#include "solver/solver.hpp"
#include "variants.hpp"

namespace sharpwave {
namespace {

void take_steps(benchmark::State& state, const Variant& variant) {
  Solver solver(read_case(variant.of_case, variant.overrides));
  for ([[maybe_unused]] auto iteration : state) solver.step(solver.problem().time.end);
  state.counters["cell_stages_per_second"] = solver.cell_stages_per_second();
  state.counters["ns_per_cell_stage"] = 1e9 / solver.cell_stages_per_second();
}

void add_all() {
  for (const Variant& variant : all_variants()) {
    benchmark::RegisterBenchmark((variant.of_case + "/" + variant.name).c_str(), take_steps,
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
