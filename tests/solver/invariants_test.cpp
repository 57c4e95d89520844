// What must not change: conserved totals, steady states, constants and symmetries.
#include <cfenv>
#include <random>

#include "device/runtime.hpp"
#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

FOR_EACH_FORM(Invariants);

/// The largest change in Σ κ q / cells of the named variables.
double drift(const Problem& problem, const Names& variables) {
  Solver solver(problem);
  const auto mean = [&](const std::string& name) {
    Values values = solver.values(name);
    const HostField& material = solver.material();
    auto value = values.begin();
    if (problem.has_capacity) {
      for_cells(material.block, [&](const Index3& cell) {
        *value++ *= material(material.layout.components - 1, cell);
      });
    }
    return sum(values) / static_cast<double>(values.size());
  };
  Values before;
  Values after;
  for (const std::string& name : variables) before.push_back(mean(name));
  solver.advance_to(problem.time.end);
  for (const std::string& name : variables) after.push_back(mean(name));
  return max_difference(before, after);
}

TEST_P(Invariants, ShallowWaterIsConserved) {
  const Names all{"h", "hu", "hv"};
  const Names capacity{"material.capacity=1.5 + sin(2 * pi * x) * (y < 0.5)"};
  EXPECT_LT(drift(make_problem(water_2d, chosen()), all), 1e-15);
  EXPECT_LT(drift(make_problem(water_2d, chosen() + capacity), all), 1e-15);
  EXPECT_LT(
      drift(make_problem(water_2d, chosen() + uneven_bed + Names{"boundary.all=wall"}), {"h"}),
      1e-15);
}

TEST_P(Invariants, RandomLayersConserveStrainAndMomentum) {
  std::mt19937 random(11);
  std::uniform_real_distribution<double> any(0.5, 3);
  for (int sample = 0; sample < 5; ++sample) {
    const std::string rod = fmt::format(R"toml(
      equation = {{ name = "elasticity", law = "exponential" }}
      grid = {{ lower = [0], upper = [1], cells = [{}] }}
      material = {{ rho = "x < 0.3 ? {} : 1", K = "x < 0.6 ? 1 : {}", capacity = "{} + x" }}
      initial = {{ strain = "0.2 * (abs(x - 0.5) < 0.2)", momentum = "0.1 * sin(2 * pi * x)" }}
      boundary = {{ all = "periodic" }}
      time = {{ end = 0.5 }})toml",
                                        37 + 29 * sample, any(random), any(random), any(random));
    EXPECT_LT(drift(make_problem(rod, chosen()), {"strain", "momentum"}), 1e-15);
  }
}

TEST(Invariants2d, BurgersIsConservedThroughShocks) {
  const std::string shocks = R"toml(
    equation = { name = "burgers" }
    grid = { lower = [0, 0], upper = [1, 1], cells = [30, 21] }
    initial = { q = "0.3 + sin(2 * pi * x) * cos(2 * pi * y)" }
    boundary = { all = "periodic" }
    time = { end = 0.6 })toml";
  EXPECT_LT(drift(make_problem(shocks), {"q"}), 1e-15);
}

double lake_motion(const Names& overrides) {
  const std::string lake = R"toml(
    equation = { name = "shallow_water", gravity = 9.81 }
    grid = { lower = [0, 0], upper = [2, 1], cells = [50, 25] }
    material = { b = "0.8 * exp(-5 * (x - 0.9)^2 - 50 * (y - 0.5)^2)" }
    initial = { h = "1 - b" }
    exact = { h = "1 - b", hu = 0, hv = 0 }
    boundary = { all = "extrapolate" }
    time = { end = 0.6 })toml";
  const Problem problem = make_problem(lake, overrides);
  return max_difference(solve(problem), exact_solution(problem));
}

TEST(Lake, StaysAtRestWithWaveAndBalanced) {
  for (const char* name : {"wave", "balanced"}) {
    EXPECT_LT(lake_motion({form(name)}), 1e-13) << name;
    EXPECT_LT(lake_motion({form(name), "material.b=0.97 * (x > 1) * (y > 0.4)"}), 1e-13) << name;
  }
  EXPECT_GT(lake_motion({form("component")}), 1e-4);
}

TEST(Lake, StaysAtRestWhereASlopeMeetsABoundary) {
  for (const char* name : {"wave", "balanced"}) {
    for (const char* kind :
         {"extrapolate", "wall", "periodic", R"({ type = "inflow", h = "1 - b" })",
          R"({ type = "incident", h = "1 - b", hu = 0, hv = 0 })"}) {
      const Names slope{form(name), "material.b=0.3 * x - 0.2 * y", "time.end=0.1",
                        std::string("boundary.all=") + kind};
      EXPECT_LT(lake_motion(slope), 1e-13) << name << ' ' << kind;
    }
  }
}

TEST_P(Invariants, ConstantsStayConstantWithTrapsOnAndWorkArraysPoisoned) {
  const std::pair<std::string, Names> cases[] = {
      {water_2d, {"initial={h=0.7, hu=0.3, hv=-0.1}"}},
      {water_2d, {"initial={h=0.7}", "material.b=0.1", "boundary.all=wall"}},
      {sound_2d,
       {"initial={p=0.3, u=0.1, v=0.7}", "material={rho=1.1, c=0.9}", "boundary.all=extrapolate"}},
      {sound_1d, {"initial={p=0}", cells(301)}},
      {advection_1d, {"initial.q=0.1", "material.capacity=0.3"}}};
  for (const auto& [text, overrides] : cases) {
    Solver solver(make_problem(text, overrides + chosen()), {true, true});
    const Fields before = state_of(solver);
    // Traps do not reach a GPU's kernels, but would be on in its driver.
    if (!build_info().is_gpu) feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    solver.advance_to(solver.problem().time.end);
    fedisableexcept(FE_ALL_EXCEPT);
    EXPECT_EQ(state_of(solver), before);
  }
}

TEST_P(Invariants, TheTransposedProblemHasTheTransposedSolution) {
  const std::string text = R"toml(
    equation = {{ name = "shallow_water" }}
    grid = {{ lower = [0, 0], upper = {2}, cells = {3} }}
    material = {{ b = "0.1 * {0} * {1}" }}
    initial = {{ h = "1 + 0.2 * sin(3 * {0} + {1})", {4} = "0.1 * {1}", {5} = "0.2 * {0}" }}
    boundary = {{ {0}_lower = "wall", {0}_upper = "extrapolate", all = "periodic" }}
    time = {{ end = 0.2 }})toml";
  Fields a =
      solve(fmt::format(fmt::runtime(text), "x", "y", "[1, 2]", "[7, 5]", "hu", "hv"), chosen());
  Fields b =
      solve(fmt::format(fmt::runtime(text), "y", "x", "[2, 1]", "[5, 7]", "hv", "hu"), chosen());
  EXPECT_LT(max_difference(transposed(a["h"], 7), b["h"]), 1e-12);
  EXPECT_LT(max_difference(transposed(a["hu"], 7), b["hv"]), 1e-12);
  EXPECT_LT(max_difference(transposed(a["hv"], 7), b["hu"]), 1e-12);
}

TEST_P(Invariants, AJumpInTheFirstCellMirrorsOneInTheLast) {
  for (const char* kind : {"extrapolate", "wall", "periodic"}) {
    const auto with_sign = [&](int sign) {
      return solve(
          sound_1d,
          chosen() + Names{fmt::format("define.s={}", sign), std::string("boundary.all=") + kind,
                           "material={rho='s * x < -0.95 ? 5 : 1', c='s * x < -0.95 ? 0.4 : 1'}",
                           "initial={p='exp(-30 * (s * x + 0.5)^2)'}"});
    };
    Fields left = with_sign(1);
    Fields right = with_sign(-1);
    EXPECT_LT(max_difference(left["p"], reversed(right["p"])), 1e-14) << kind;
    EXPECT_LT(max_difference(left["u"], scaled(reversed(right["u"]), -1)), 1e-14) << kind;
  }
}

TEST_P(Invariants, CriticalFlowOverAStepIsFiniteConservativeAndSymmetric) {
  const auto with_sign = [&](int sign) {
    return make_problem(
        dam_1d, chosen() + Names{fmt::format("define.s={}", sign), "material.b=0.1 * (s * x > 0)",
                                 "initial={h=1, hu='s'}", "boundary.all=periodic"});
  };
  Fields left = solve(with_sign(1));
  Fields right = solve(with_sign(-1));
  EXPECT_LT(max_difference(left["h"], reversed(right["h"])), 1e-13);
  EXPECT_LT(max_difference(left["hu"], scaled(reversed(right["hu"]), -1)), 1e-13);
  EXPECT_NEAR(sum(left["h"]), 100, 1e-12);
}

TEST_P(Invariants, DepthStaysPositiveBesideANearlyDryBed) {
  for (const char* solver : {"roe", "fwave"}) {
    const Names dry{"initial.h=x < 0 ? 1 : 1e-33", std::string("equation.solver=") + solver,
                    "exact.h=max(0, min(1, (2 - x / t) / 3))^2", cells(200)};
    const Problem problem = make_problem(dam_1d, chosen() + dry);
    const Values h = solve(problem)["h"];
    EXPECT_GE(smallest(h), 0) << solver;
    EXPECT_NEAR(sum(h), 100, 1e-11) << solver;
    EXPECT_LT(mean_difference(h, exact_solution(problem)["h"]), 4e-3) << solver;
  }
}

}  // namespace
}  // namespace sharpwave::test
