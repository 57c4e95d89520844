// The stage kernel in the GPU's shape, on the CPU: scalar numbers, GPU tiles, shared scratch that
// starts as NaN, teams of several threads, and mirrors that are copies.
#include "device/runtime.hpp"
#include "kernels/equations/sound/acoustics.hpp"
#include "kernels/equations/sound/elasticity.hpp"
#include "kernels/equations/water/shallow_water_solvers.hpp"
#include "modules/describe.hpp"
#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

FOR_EACH_FORM(InGpuShape);

/// Kokkos 5 gives a CPU's team 32 KiB at most.
using GpuShapeOnCpu = GpuShapeOf<double, 128, 128, 31 * 128>;

void expect_same_as_simd(Problem problem, const Model& in_gpu_shape) {
  ASSERT_GT(thread_count(), 1) << "a team needs threads: set OMP_NUM_THREADS";
  const Fields simd = solve(problem);
  problem.model.make_kernels = in_gpu_shape.make_kernels;
  EXPECT_LT(max_difference(solve(problem, {true, true}), simd), 1e-12);
}

template <int Dim>
Model water() {
  ShallowWaterFWave<Dim> equation;
  equation.gravity = 1;
  return describe<GpuShapeOnCpu>(equation);
}

// Two strips: one leaves no thread over for its last face, and the other none for its records.
const Names tiles{"grid.cells=[255, 35]", "time.end=0.01"};

TEST_P(InGpuShape, Acoustics2d) {
  const Names driven{"boundary.x_lower={type='moving_wall', velocity='t * y'}",
                     "material.capacity=1 + x"};
  expect_same_as_simd(make_problem(sound_2d, chosen() + tiles + driven),
                      describe<GpuShapeOnCpu>(Acoustics<2>{}));
}

TEST_P(InGpuShape, ShallowWater2d) {
  expect_same_as_simd(make_problem(water_2d, chosen() + tiles + uneven_bed), water<2>());
}

TEST(ClassicInGpuShape, ShallowWater2d) {
  expect_same_as_simd(make_problem(water_2d, tiles + uneven_bed + Names{"scheme.method=classic"}),
                      water<2>());
}

template <class Shape>
Fields solve_in_3d(int rows) {
  Problem problem =
      make_problem(gas_3d, {"equation={name='acoustics'}", "material={rho='1 + x * y', c='1 + z'}",
                            "initial={p='x + y < z'}", "boundary={all='wall'}",
                            "grid.cells=[128, 11, 6]", "time.end=0.02"});
  problem.tuning = Tuning{0, 0, 0, rows};
  problem.model.make_kernels = [](const Scheme& /*scheme*/) {
    using Sound = Acoustics<3>;
    return detail::kernels_of<Shape>(
        Sound{}, weno_method<Sound, Reconstruction::characteristic, false>(Weno5()));
  };
  return solve(problem, {true, true});
}

TEST(TunedGpuShape, ChangesNoBit) {
  const Fields usual = solve_in_3d<GpuShapeOnCpu>(0);
  for (const int rows : {2, 16})
    EXPECT_EQ(max_difference(solve_in_3d<GpuShapeOf<double, 64, 255, 0>>(rows), usual), 0);
}

TEST_P(InGpuShape, Elasticity) {
  const Names rod{"equation={name='elasticity', law='exponential'}", cells(300), "time.end=0.05",
                  "material={rho='x < 0 ? 1 : 4', K=2}", "initial={strain='0.1 * sin(3 * x)'}"};
  expect_same_as_simd(make_problem(dam_1d, chosen() + rod),
                      describe<GpuShapeOnCpu>(Elasticity<1>{{}, {true, 0}}));
}

TEST_P(InGpuShape, ShallowWater1dWithSafeguards) {
  const Names dry{cells(500), "time.end=0.03", "initial.h=x < 0 ? 1 : 1e-9", "material.b=x / 9"};
  expect_same_as_simd(make_problem(dam_1d, chosen() + dry), water<1>());
}

}  // namespace
}  // namespace sharpwave::test
