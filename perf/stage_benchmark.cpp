// Cell-stages per second of whole steps, for the problems in cases/.
#include <benchmark/benchmark.h>

#include <iostream>

#include "build_paths.hpp"
#include "equations/catalog.hpp"
#include "solver/runtime.hpp"
#include "solver/solver.hpp"

namespace sharpwave {
namespace {

void take_steps(benchmark::State& state, const std::string& name, Names overrides) {
  overrides.emplace_back("time.end=1e6");
  Solver solver(read_problem(SHARPWAVE_SOURCE_DIR "/perf/cases/" + name + ".toml",
                             built_in_equations(), overrides));
  for ([[maybe_unused]] auto iteration : state) solver.step(solver.problem().time.end);
  state.counters["cell_stages_per_second"] = solver.cell_stages_per_second();
  state.counters["ns_per_cell_stage"] = 1e9 / solver.cell_stages_per_second();
}

void add(const std::string& name, const std::string& variant, const Names& overrides) {
  benchmark::RegisterBenchmark((name + "/" + variant).c_str(), take_steps, name, overrides)
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
}

void add_all() {
  for (const char* name : {"shallow_water", "acoustics_2d", "bathymetry", "acoustics_1d",
                           "stegotons", "euler_2d", "acoustics_3d"}) {
    for (const std::string& form : reconstruction_names)
      add(name, form, {"scheme.reconstruction=" + form});
  }
  for (const std::string width : {"256", "257", "512", "1021", "1024", "2048", "4093", "4096"}) {
    add("shallow_water", "width_" + width, {"grid.cells=[" + width + "," + width + "]"});
  }
  add("euler_2d", "multidimensional", {"scheme.multidimensional=true"});
  add("euler_2d", "in_3d", {"grid={lower=[-1,-1,-1], upper=[1,1,1], cells=[96,96,96]}"});
  for (const std::string order : {"7", "9"})
    add("shallow_water", "order_" + order, {"scheme.order=" + order});
  // The tails of these pulses run through the subnormal numbers to zero.
  add("shallow_water", "quiet",
      {"initial={sampling='center', h=1, hu='0.1 * exp(-900 * (x^2 + y^2))'}"});
  add("acoustics_2d", "quiet", {"initial={sampling='center', p='exp(-900 * (x^2 + y^2))'}"});
  for (const std::string cells : {"100", "400", "1600"}) {
    add("acoustics_1d", "cells_" + cells, {"grid.cells=[" + cells + "]"});
  }
  for (const std::string width : {"16", "32", "64"}) {
    add("shallow_water", "small_" + width, {"grid.cells=[" + width + "," + width + "]"});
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
