// Measures one core's limits, counts the main kernels' work, and compares. Run it on one thread.
#include <cstdio>

#include "base/stopwatch.hpp"
#include "counted.hpp"
#include "kernels/equations/acoustics.hpp"
#include "kernels/equations/shallow_water_solvers.hpp"
#include "solver/describe.hpp"
#include "solver/runtime.hpp"
#include "solver/solver.hpp"
#include "variants.hpp"

namespace sharpwave {
namespace {

volatile double sink = 0.999;

template <class Work>
double least_seconds(const Work& work) {
  double least = HUGE_VAL;
  for (int repeat = 0; repeat < 9; ++repeat) {
    const Stopwatch stopwatch;
    work();
    least = std::min(least, stopwatch.seconds());
  }
  return least;
}

/// Operations on single numbers per second, with enough independent chains to fill the pipelines.
template <class Operation>
double peak_rate(const Operation& operation) {
  constexpr int chains = 12;
  constexpr int rounds = 200'000;
  return chains * rounds * lanes<Pack> / least_seconds([&] {
           const Pack constant(sink);
           Vec<Pack, chains> values;
           SHARPWAVE_UNROLL
           for (int n = 0; n < chains; ++n) values[n] = constant + n;
           for (int round = 0; round < rounds; ++round) {
             SHARPWAVE_UNROLL
             for (int n = 0; n < chains; ++n) values[n] = operation(values[n], constant);
           }
           sink = 0.999 + 0 * sum_of_lanes(dot(values, values));
         });
}

/// STREAM's triad on 768 MiB, with the read that precedes each write counted.
double bandwidth() {
  constexpr std::size_t count = std::size_t{1} << 25U;
  std::vector<double> a(count, 1.0);
  const std::vector<double> b(count, 2.0);
  const std::vector<double> c(count, 3.0);
  return 4 * sizeof(double) * count / least_seconds([&] {
           const double factor = sink;
           for (std::size_t i = 0; i < count; ++i) a[i] = b[i] + factor * c[i];
           sink = 0.999 + 0 * a[count / 2];
         });
}

struct CountingShape : CpuShape {
  using Real = counting::Counted;
};

struct Machine {
  double fused_rate = peak_rate([](const Pack& x, const Pack& c) { return mul_add(x, c, c); });
  double division_rate = peak_rate([](const Pack& x, const Pack& c) { return c / x; });
  double bytes_per_second = bandwidth();
};

struct ScalarShape : CpuShape {
  using Real = double;
};

Problem case_of(const std::string& name, const std::string& form, Names overrides = {}) {
  overrides.push_back("scheme.reconstruction=" + form);
  return read_case(name, overrides);
}

double seconds_per_cell_stage(const Problem& problem) {
  Solver solver(problem);
  return least_seconds([&] { solver.step(1); }) /
         static_cast<double>(10 * problem.grid.cells.product());
}

/// The baseline for a machine that has no PyClaw.
void compare_with_scalar() {
  Problem problem = case_of("shallow_water", "component");
  const double simd = seconds_per_cell_stage(problem);
  problem.model.make_kernels = [](const Scheme& /*scheme*/) {
    return detail::kernels_of<ScalarShape>(ShallowWaterRoe<2>{},
                                           SemiDiscrete<ComponentWise<Weno5>>{});
  };
  const double scalar = seconds_per_cell_stage(problem);
  std::printf("2D shallow water: %.1f ns with SIMD, %.1f ns scalar, ratio %.1f\n", 1e9 * simd,
              1e9 * scalar, scalar / simd);
}

template <class Eq, class Form>
void report(const Machine& machine, const std::string& name, const std::string& form) {
  // A patch with no symmetry, so that no two cells share their operands.
  Problem patch = case_of(name, form,
                          {"grid={lower=[0.31, 0.17], upper=[0.93, 0.79], cells=[64, 64]}",
                           "boundary.all=extrapolate"});
  patch.model.make_kernels = [](const Scheme& /*scheme*/) {
    return detail::kernels_of<CountingShape>(Eq{}, SemiDiscrete<Form>{});
  };
  Solver counted(patch);
  counting::tally = {};
  counted.step(1e-4);
  const double work = 64 * 64 * 10;
  const double simple = counting::tally.simple / work;
  const double fused = counting::tally.fused / work;
  const double slow = counting::tally.slow / work;

  const double seconds = seconds_per_cell_stage(case_of(name, form));
  // A stage reads the state and the material, and writes a state. Ten stages read three more
  // states.
  const double bytes = sizeof(double) * (3.3 * num_variables<Eq> + num_materials<Eq>);
  const double flops = simple + 2 * fused + slow;
  const double roofline =
      std::max(flops / (2 * machine.fused_rate), bytes / machine.bytes_per_second);
  const double issue =
      std::max((simple + fused + slow) / machine.fused_rate, slow / machine.division_rate);
  std::printf("| %s, %s | %.0f | %.0f | %.0f | %.1f | %.0f%% | %.0f%% |\n", name.c_str(),
              form.c_str(), flops, slow, bytes, 1e9 * seconds, 100 * roofline / seconds,
              100 * std::max(roofline, issue) / seconds);
}

}  // namespace
}  // namespace sharpwave

int main(int argc, char** argv) {
  using namespace sharpwave;
  const Runtime runtime;
  if (thread_count() != 1) {
    std::fputs("run this with OMP_NUM_THREADS=1\n", stderr);
    return 2;
  }
  if (argc > 1 && std::string(argv[1]) == "--scalar") {
    compare_with_scalar();
    return 0;
  }
  const Machine machine;
  std::printf("One core: %.0f GFLOP/s, %.2f G divisions/s, %.1f GB/s\n\n",
              2e-9 * machine.fused_rate, 1e-9 * machine.division_rate,
              1e-9 * machine.bytes_per_second);
  std::puts(
      "| kernel | flops | divisions and roots | bytes | ns | of the roofline | of the mix's own "
      "limit |\n|---|---|---|---|---|---|---|");
  report<ShallowWaterRoe<2>, ComponentWise<Weno5>>(machine, "shallow_water", "component");
  report<ShallowWaterFWave<2>, WaveSlope<Weno5>>(machine, "bathymetry", "wave");
  report<Acoustics<2>, ComponentWise<Weno5>>(machine, "acoustics_2d", "component");
  return 0;
}
