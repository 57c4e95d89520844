// The cost per cell of each variant, over that of its case with `component`. The two take turns of
// equal length, so that the swings of a shared machine cancel. An argument picks variants by name.
#include <algorithm>
#include <cstdio>

#include "base/stopwatch.hpp"
#include "device/runtime.hpp"
#include "solver/solver.hpp"
#include "variants.hpp"

namespace sharpwave {
namespace {

struct Turn {
  double seconds;
  double seconds_per_cell;
};

Turn take_turn(Solver& solver, double least_seconds) {
  const Stopwatch stopwatch;
  double cells = 0;
  while (stopwatch.seconds() < least_seconds) {
    solver.step(solver.problem().time.end);
    cells += static_cast<double>(solver.problem().grid.cells.product());
  }
  return {stopwatch.seconds(), stopwatch.seconds() / cells};
}

/// The median over at least five turns and three seconds.
double relative_cost(Solver changed, Solver plain) {
  std::vector<double> ratios;
  for (const Stopwatch stopwatch; ratios.size() < 5 || stopwatch.seconds() < 3;) {
    const Turn turn = take_turn(changed, 0.02);
    ratios.push_back(turn.seconds_per_cell / take_turn(plain, turn.seconds).seconds_per_cell);
  }
  std::sort(ratios.begin(), ratios.end());
  return ratios[ratios.size() / 2];
}

}  // namespace
}  // namespace sharpwave

int main(int argc, char** argv) {
  using namespace sharpwave;
  const Runtime runtime;
  std::puts("| variant | cost per cell, over that of the case with component |\n|---|---|");
  for (const Variant& variant : all_variants()) {
    const std::string name = variant.of_case + "/" + variant.name;
    if (variant.name == "component" || (argc > 1 && name.find(argv[1]) == std::string::npos))
      continue;
    const double cost =
        relative_cost(Solver(read_case(variant.of_case, variant.overrides)),
                      Solver(read_case(variant.of_case, {"scheme.reconstruction=component"})));
    std::printf("| %s | %.2f |\n", name.c_str(), cost);
    std::fflush(stdout);
  }
  TestSwitches never_skips;
  never_skips.computes_all = true;
  for (const char* name : {"shallow_water", "acoustics_2d"}) {
    const Problem active = read_case(name, {"scheme={}"});
    std::printf("| %s/looking for quiet regions, over not looking | %.3f |\n", name,
                relative_cost(Solver(active), Solver(active, never_skips)));
  }
  return 0;
}
