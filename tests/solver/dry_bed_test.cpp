#include <fstream>
#include <iterator>

#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

FOR_EACH_FORM(DryBed);

TEST_P(DryBed, RittersDamBreakIsWithinOnePercent) {
  for (const std::string solver : {"roe", "fwave", "hlle"}) {
    const Problem problem =
        shipped_problem("ritter", chosen() + Names{"equation.solver=" + solver});
    const Values h = solve(problem)["h"];
    EXPECT_GE(smallest(h), 0) << solver;
    EXPECT_NEAR(sum(h), 250 * 0.005, 1e-14) << solver;
    EXPECT_LT(mean_difference(h, exact_solution(problem)["h"]) / 0.0025, 0.01) << solver;
  }
}

TEST(Island, TheLakeAroundItStaysAtRest) {
  // A narrow channel and a beach.
  const Names cliffs{"material.b=abs(x - 1) < 0.3 && abs(y - 0.5) > 0.05 ? 3 : 0.5 * x"};
  for (const Names& scheme : {Names{form("wave")}, Names{form("balanced")},
                              Names{"scheme.smooth_bed=true"}, Names{"scheme.order=7"}}) {
    for (const Names& bed : {Names{}, cliffs + Names{"grid.upper=[2.5, 1]"}}) {
      const Problem problem =
          shipped_problem("island", scheme + bed + Names{"grid.cells=[40, 20]", "time.end=0.3"});
      EXPECT_LT(max_difference(solve(problem), exact_solution(problem)), 1e-13) << scheme[0];
    }
  }
}

double error_in_thackers_bowl(int n) {
  const Problem problem =
      shipped_problem("thacker_bowl", {fmt::format("grid.cells=[{0}, {0}]", n)});
  Solver solver(problem);
  const double mass = sum(solver.values("h"));
  solver.advance_to(problem.time.end);
  const Values h = solver.values("h");
  EXPECT_GE(smallest(h), 0);
  EXPECT_NEAR(sum(h), mass, 1e-13 * mass);
  EXPECT_LT(solver.clock().steps, 5 * n);  // no thin film races away with the step size
  return mean_difference(h, exact_solution(problem)["h"]) * n * n / mass;
}

TEST(ExperimentDryBed, ThackersBowlConvergesAndConserves) {
  const double coarse = error_in_thackers_bowl(100);
  const double fine = error_in_thackers_bowl(200);
  EXPECT_LT(fine, 0.05);
  EXPECT_LT(fine, 0.55 * coarse);
}

double error_against_swashes(const std::string& regime, const Names& overrides) {
  std::ifstream file(source_path("tests/reference/swashes_" + regime + ".txt"));
  std::string header;
  std::getline(file, header);
  const Values reference{std::istream_iterator<double>(file), {}};
  return mean_difference(solve(shipped_problem("bump", overrides))["h"], reference);
}

TEST(ExperimentDryBed, SteadyFlowsOverABumpAreThoseOfSwashes) {
  EXPECT_LT(error_against_swashes("subcritical", {}), 1e-4);
  EXPECT_LT(error_against_swashes("transcritical",
                                  {"define={discharge=1.53, level=0.66}",
                                   "event=[{time=20, boundary={x_upper='extrapolate'}}]"}),
            1e-3);
  EXPECT_LT(error_against_swashes("jump", {"define={discharge=0.18, level=0.33}"}), 1e-3);
}

}  // namespace
}  // namespace sharpwave::test
