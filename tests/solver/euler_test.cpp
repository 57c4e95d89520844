#include <algorithm>

#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

class EachSolver : public testing::TestWithParam<std::string> {
 protected:
  static Problem problem(const std::string& name, const Names& overrides = {}) {
    return shipped_problem(name, overrides + Names{"equation.solver=" + GetParam()});
  }
};

const auto solver_name = [](const auto& name) { return name.param; };
using Gas = EachSolver;
using ExperimentGas = EachSolver;
INSTANTIATE_TEST_SUITE_P(Solvers, Gas, testing::Values("roe", "hlle", "hllc"), solver_name);
INSTANTIATE_TEST_SUITE_P(Experiment, ExperimentGas, testing::Values("roe", "hlle", "hllc"),
                         solver_name);

Values pressure(const Fields& q) {
  Values p = q.at("energy");
  for (std::size_t i = 0; i < p.size(); ++i) {
    for (const char* name : {"rho_u", "rho_v"}) {
      if (q.count(name) != 0) p[i] -= 0.5 * q.at(name)[i] * q.at(name)[i] / q.at("rho")[i];
    }
  }
  return scaled(p, 0.4);
}

TEST_P(Gas, SodMatchesTheExactSolution) {
  for (const std::string& name : reconstruction_names) {
    EXPECT_LT(mean_error(problem("sod", {form(name), cells(200)}), "rho"), 3e-3) << name;
  }
  Fields q = solve(problem("sod"));
  EXPECT_NEAR(pressure(q)[240], 0.30313, 1e-4);
  EXPECT_NEAR(q["rho"][310], 0.26557, 2e-4);
  EXPECT_LT(mean_error(problem("sod", {"scheme.method=classic"}), "rho"), 2.5e-3);
}

TEST_P(Gas, ASmoothDensityWaveHasOrderFiveWithNoSafeguard) {
  const auto error = [](int n) {
    const Problem wave = problem("sod", {cells(n), "boundary.all=periodic", "scheme.cfl=1",
                                         "define.wave=1 + 0.9 * sin(2 * pi * (x - t))",
                                         "initial={rho='wave', u=1, p=1}", "exact={rho='wave'}"});
    Solver solver(wave);
    solver.advance_to(0.2);
    EXPECT_EQ(solver.clock().safeguarded_faces, 0);
    return mean_difference(solver.values("rho"), exact_solution(wave)["rho"]);
  };
  EXPECT_GT(std::log2(error(80) / error(160)), 4.7);
}

TEST_P(Gas, TheDoubleRarefactionStaysPositive) {
  for (const std::string& name : reconstruction_names) {
    const Problem parting = problem("double_rarefaction", {form(name), cells(200)});
    Fields q = solve(parting);
    EXPECT_GT(smallest(q["rho"]), 0) << name;
    EXPECT_GT(smallest(pressure(q)), 0) << name;
    EXPECT_LT(mean_difference(q["rho"], exact_solution(parting)["rho"]), 1e-2) << name;
  }
  const Fields vacuum = solve(problem(
      "double_rarefaction", {cells(100), "initial.u=x < 0.5 ? -20 : 20", "time.end=0.015"}));
  EXPECT_GT(smallest(pressure(vacuum)), 0);
}

TEST_P(Gas, APistonDrivesTheShockOfRankineAndHugoniot) {
  // A piston at speed 1 in gas with c² = 1.4 makes a shock at s = 0.6 + √1.76, with p = 1 + s
  // behind it.
  const Fields q = solve(problem("sod", {cells(200), "initial={rho=1, p=1}",
                                         "boundary.x_lower={type='moving_wall', velocity=1}"}));
  EXPECT_NEAR(pressure(q)[60], 1.6 + std::sqrt(1.76), 0.01);
}

TEST_P(ExperimentGas, BlastWavesConserveAndPeakWhereTheyShould) {
  Fields q = solve(problem("blast_waves"));
  EXPECT_NEAR(sum(q["rho"]) / 800, 1, 1e-13);
  EXPECT_NEAR(sum(q["energy"]) / 800, 275.02, 1e-10);
  const auto peak = std::max_element(q["rho"].begin(), q["rho"].end());
  EXPECT_NEAR(static_cast<double>(peak - q["rho"].begin()) / 800, 0.78, 0.01);
  EXPECT_NEAR(*peak, 6.2, 0.5);
}

TEST_P(ExperimentGas, ShuOsherConvergesWithItsShockInPlace) {
  const Values fine = solve(problem("shu_osher", {cells(1600)}))["rho"];
  Values averaged(400);
  for (std::size_t i = 0; i < fine.size(); ++i) averaged[i / 4] += fine[i] / 4;
  EXPECT_LT(mean_difference(solve(problem("shu_osher"))["rho"], averaged), 0.04);
  // A Mach 3 shock is at -4 + 3 √1.4 t = 2.39.
  EXPECT_GT(fine[1175], 3);
  EXPECT_LT(fine[1190], 1.3);
}

TEST_P(ExperimentGas, SedovsShockIsAtRadiusOne) {
  Solver solver(problem("sedov", {"grid.cells=[60, 60]"}));
  solver.advance_to(1);
  Fields q = state_of(solver);
  EXPECT_GT(solver.clock().safeguarded_faces, 0);
  EXPECT_GT(smallest(q["rho"]), 0);
  EXPECT_GT(smallest(pressure(q)), 0);
  EXPECT_NEAR(sum(q["rho"]) / 3600, 1, 1e-13);
  EXPECT_NEAR(sum(q["energy"]) * 0.02 * 0.02, 0.244816, 1e-10);
  Values diagonal;
  for (int i = 0; i < 60; ++i) diagonal.push_back(q["rho"][61 * i]);
  const auto peak = std::max_element(diagonal.begin(), diagonal.end());
  EXPECT_NEAR((static_cast<double>(peak - diagonal.begin()) + 0.5) * 0.02 * std::sqrt(2), 1, 0.04);
  EXPECT_GT(*peak, 3.5);
}

TEST_P(ExperimentGas, TheQuadrantsKeepTheirSymmetryAndTheirShockSpeed) {
  Fields q = solve(problem("quadrants", {"grid.cells=[80, 80]", "time.end=0.4"}));
  EXPECT_LT(max_difference(q["rho"], transposed(q["rho"], 80)), 1e-9);
  // Along the top, the jump conditions move the shock at -0.663, to x = 0.535.
  EXPECT_NEAR(q["rho"][79 * 80 + 39], 0.5323, 0.01);
  EXPECT_NEAR(q["rho"][79 * 80 + 46], 1.5, 0.03);
}

TEST(Primitives, AreConvertedBeforeTheyAreAveraged) {
  Solver solver(shipped_problem("sod", {cells(1), "initial={rho='1 + x', u='x', p='0.4 * x'}"}));
  EXPECT_NEAR(solver.values("rho_u")[0], 5.0 / 6, 1e-15);
  EXPECT_NEAR(solver.values("energy")[0], 0.5 + 7.0 / 24, 1e-15);
}

TEST(Primitives, AreChecked) {
  const auto with = [](const std::string& initial) {
    return message_of<InputError>(
        [&] { const Solver solver(shipped_problem("sod", {"initial=" + initial})); });
  };
  EXPECT_THAT(with("{rho=1, u=1, energy=3}"), HasSubstr("not a mixture"));
  EXPECT_THAT(with("{rho=1, u=1}"), HasSubstr("initial.p: is missing"));
  EXPECT_THAT(with("{rho=1, u=1, p=-0.1}"),
              testing::ContainsRegex("initial.p: .*pressure must be positive"));
}

}  // namespace
}  // namespace sharpwave::test
