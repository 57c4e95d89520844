// Section 3.3 of the paper.
#include "support/studies.hpp"

namespace sharpwave::test {
namespace {

using ExperimentWater = StudyTest;
constexpr int fine_cells = 6400;
constexpr double fine_spacing = 2.5 / fine_cells;

Values radial_depths() {
  return solve(shipped_problem("radial_dam_break_1d", {cells(fine_cells)}))["h"];
}

double depth_at(const Values& h, double radius) {
  const double index = std::max(radius / fine_spacing - 0.5, 0.0);
  const auto below = static_cast<std::size_t>(index);
  return h[below] + (index - std::floor(index)) * (h[below + 1] - h[below]);
}

double steepest_between(const Values& h, double from, double to) {
  auto best = static_cast<std::size_t>(from / fine_spacing);
  for (std::size_t i = best; static_cast<double>(i) * fine_spacing < to; ++i) {
    if (std::abs(h[i + 1] - h[i]) > std::abs(h[best + 1] - h[best])) best = i;
  }
  return static_cast<double>(best + 1) * fine_spacing;
}

/// The mean error inside r < 1, which the box's sides have not yet disturbed.
double error_in_2d(int width, const Values& radial) {
  const Problem problem =
      shipped_problem("radial_dam_break_2d", {fmt::format("grid.cells=[{0}, {0}]", width)});
  const Values h = solve(problem)["h"];
  Values errors;
  auto value = h.begin();
  for_cells({{0, 0, 0}, problem.grid.cells}, [&](const Index3& cell) {
    const double radius = std::hypot(problem.grid.center(cell)[0], problem.grid.center(cell)[1]);
    if (radius < 1) errors.push_back(std::abs(*value - depth_at(radial, radius)));
    ++value;
  });
  EXPECT_LT(max_difference(h, transposed(h, width)), 1e-9);
  return sum(errors) / static_cast<double>(errors.size());
}

TEST_F(ExperimentWater, RadialDamBreak) {
  const Values h = radial_depths();
  const Values expected{0.6450, 0.7685, 0.9330, 1.0733, 1.1547, 1.2073};
  for (int n = 0; n < 6; ++n) EXPECT_NEAR(depth_at(h, 0.25 * (n + 1)), expected[n], 2e-4);
  EXPECT_NEAR(steepest_between(h, 0, 1), 0.048, 1e-3);
  EXPECT_NEAR(steepest_between(h, 1, 2), 1.737, 1e-3);
  expect_within(0.1, errors("radial_dam_break_1d", on({"800"}, {}, {}, "6400"), "h", l1), {1.8e-3});
  EXPECT_LT(error_in_2d(125, h), 6e-3);
}

TEST(LongWater, RadialDamBreakOn500Cells) {
  const Values h = radial_depths();
  EXPECT_LT(error_in_2d(500, h), 0.35 * error_in_2d(125, h));  // first order, for the shock
}

Values surface_at(Solver& solver, double time) {
  solver.advance_to(time);
  const HostField q = solver.state();
  Values surface;
  for_cells(q.block, [&](const Index3& cell) {
    surface.push_back(q(0, cell) + solver.material()(0, cell));
  });
  return surface;
}

TEST_F(ExperimentWater, PerturbedLake) {
  const Values lowest{0.99992, 0.99788, 0.99155, 0.99099, 0.99606};
  const Values highest{1.00595, 1.01192, 1.00829, 1.00430, 1.00359};
  for (const char* name : {"wave", "balanced"}) {
    Solver solver(shipped_problem("perturbed_lake", {form(name)}));
    for (int n = 0; n < 5; ++n) {
      const Values surface = surface_at(solver, 0.12 * (n + 1));
      EXPECT_NEAR(smallest(surface), lowest[n], 3e-4) << name << n;
      EXPECT_NEAR(largest(surface), highest[n], 3e-4) << name << n;
    }
  }
}

/// The largest departure from rest at t = 0.12, ahead of the wave.
double motion_over_the_hump(const Names& overrides) {
  Solver solver(shipped_problem("perturbed_lake", overrides));
  const Values surface = surface_at(solver, 0.12);
  const std::size_t nx = solver.problem().grid.cells[0];
  double motion = 0;
  for (std::size_t n = 0; n < surface.size(); ++n) {
    if (n % nx > nx * 4 / 10) motion = std::max(motion, std::abs(surface[n] - 1));
  }
  return motion;
}

TEST_F(ExperimentWater, ComponentMakesSpuriousWavesWhereWaveMakesNone) {
  EXPECT_LT(motion_over_the_hump({}), 1e-12);
  EXPECT_GT(motion_over_the_hump({form("component")}), 1e-4);
  Solver at_rest(shipped_problem("perturbed_lake",
                                 {form("component"), "initial.h=1 - b", "grid.cells=[100, 50]"}));
  const Values surface = surface_at(at_rest, 0.6);
  EXPECT_NEAR(std::max(largest(surface) - 1, 1 - smallest(surface)), 3.6e-3, 2e-4);
}

TEST(LongWater, PerturbedLakeOn600Cells) {
  const Names fine{"grid.cells=[600, 300]"};
  EXPECT_LT(motion_over_the_hump(fine), 1e-12);
  EXPECT_GT(motion_over_the_hump(fine + Names{form("component")}), 1e-5);
  // The paper's contour limits at t = 0.6, which the surface nearly fills.
  Solver solver(shipped_problem("perturbed_lake", fine));
  const Values surface = surface_at(solver, 0.6);
  EXPECT_NEAR(smallest(surface), 0.995144, 2e-3);
  EXPECT_NEAR(largest(surface), 1.00629, 2e-3);
}

TEST_F(ExperimentWater, ConvergenceOverABed) {
  expect_within(
      0.1, errors("perturbed_lake_smooth", on({"20", "40", "200"}, {}, {}, "400"), "surface", l2),
      {9.5e-4, 4.8e-4, 4.9e-5});
  expect_within(0.01, errors("periodic_bed", on({"100", "200", "400", "800"}), "surface", l2),
                {1.176e-7, 2.934e-8, 7.339e-9});
}

}  // namespace
}  // namespace sharpwave::test
