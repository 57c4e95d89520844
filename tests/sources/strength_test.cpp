// A source has the strength that its formula gives it, however small or short it is.
#include <fstream>
#include <random>

#include "boundaries/sides.hpp"

namespace sharpwave::test {
namespace {

using SourceStrength = ProgramTest;

const std::string closed_box = R"toml(
equation = { name = "acoustics" }
grid = { lower = [-1, -1], upper = [1, 1], cells = [20, 20] }
material = { rho = 1, c = 1 }
define = { r2 = "(x - x0)^2 + (y - y0)^2", x0 = 0, y0 = 0, w = 0.01 }
initial = { p = 0 }
boundary = { all = "wall" }
time = { end = 0.5 })toml";

double total_pressure(const Names& overrides) {
  return sum(solve(closed_box, overrides)["p"]) / 100;
}

TEST_F(SourceStrength, OfOneSmallerThanACellIsTheSameAnywhere) {
  std::mt19937 random(1);
  const auto draw = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
  for (int n = 0; n < 6; ++n) {
    const Names place{fmt::format("define.x0={}", n == 0 ? 0 : draw() / 3),
                      fmt::format("define.y0={}", n == 0 ? 0.05 : draw() / 3),
                      fmt::format("define.w={}", std::pow(10, -1.2 - 4 * draw()))};
    for (const std::string shape : {"exp(-r2 / w^2) / (pi * w^2)", "r2 < w^2 ? 1 / (pi * w^2) : 0"})
      EXPECT_NEAR(total_pressure(place + Names{"source.p=" + shape}), 0.5, 2e-5) << join(place);
  }
  EXPECT_NEAR(total_pressure({"source.p=t > 0.1 && abs(x - 0.03) < 1e-6 && t < 0.3 ? 1e6 : 0"}),
              0.8, 1e-8);
  EXPECT_NEAR(total_pressure({"source.p=exp(-(r2 + (t - 0.2)^2) / w^2) / (w * sqrt(pi))^3"}), 1,
              3e-4);
}

TEST_F(SourceStrength, OfASmallDrainFollowsTheState) {
  const Names drain{"source.p=r2 < w^2 ? -1e-3 * p / (pi * w^2) : 0", "initial.p=1",
                    "define.x0=0.03"};
  EXPECT_NEAR(total_pressure(drain), 4 - 5e-4, 2e-6);
}

TEST_F(SourceStrength, WhatCannotBeResolvedIsRefused) {
  EXPECT_THAT(refusal(closed_box, {"source.p=exp(-((x - t)^2 + y^2) / 0.002^2)"}),
              HasSubstr("too narrow for these cells"));
  EXPECT_THAT(refusal(closed_box,
                      {"source.p=abs(t - 0.27) < 0.01 ? exp(-((x - t)^2 + y^2) / 0.002^2) : 0"}),
              HasSubstr("too narrow for these cells"));
  EXPECT_THAT(refusal(closed_box, {"source.p=sin(1e9 * x)"}), HasSubstr("too fine a scale"));
}

TEST_F(SourceStrength, NoPulseInTimeIsMissed) {
  EXPECT_NEAR(total_pressure({"source.p=(r2 < 0.25) * exp(-(1e8 * (t - 0.3377))^2) * 1e8"}),
              M_PI / 4 * std::sqrt(M_PI), 3e-4);
}

TEST_F(SourceStrength, TheNoiseOfASeriesCostsNoSteps) {
  std::mt19937 random(2);
  std::ofstream series(path("rain.csv"));
  for (int n = 0; n <= 2000; ++n)
    series << n / 4000.0 << ","
           << 1 + std::sin(0.006 * n) + 1e-5 * static_cast<double>(random() % 7000) << "\n";
  series.close();
  const auto steps = [](const Names& overrides) {
    Solver solver(make_problem(closed_box, overrides + Names{"material.c=20"}));
    solver.advance_to(0.5);
    return solver.clock().steps;
  };
  EXPECT_LT(steps({"define.s={file='" + path("rain.csv").string() + "'}", "source.p=s * exp(-r2)"}),
            1.1 * static_cast<double>(steps({})));
}

TEST_F(SourceStrength, ASeriesWithManyRowsToAStepKeepsItsTotal) {
  std::mt19937 random(3);
  std::ofstream series(path("tips.csv"));
  double total = 0;
  for (int n = 0; n <= 2000; ++n) {
    const double tip = n % 2000 == 0 ? 0 : n == 700 ? 100 : random() % 4 == 0 ? 1 + n * 1e-4 : 0;
    series << fmt::format("{},{}\n", n / 4000.0, tip);
    total += tip / 4000;
  }
  series.close();
  const std::string file = "define.s={file='" + path("tips.csv").string() + "'}";
  EXPECT_NEAR(total_pressure({file, "source.p=s"}), 4 * total, 1e-12);
  EXPECT_NEAR(total_pressure({file, "source.p=x < 0 ? s : 0", "scheme.method=classic"}), 2 * total,
              1e-10);
}

TEST_F(SourceStrength, AnOpenSideDoesNotRepeatOneBesideIt) {
  for (const std::string place : {"-0.95", "-0.85"}) {
    const Names edge{"grid={lower=[-1], upper=[1], cells=[20]}", "define={}",
                     "boundary.all=extrapolate", "source.p=abs(x - " + place + ") < 0.01 ? 50 : 0",
                     "time.end=20"};
    EXPECT_NEAR(solve(closed_box, edge)["p"][10], 0.5, 1e-3);
  }
}

TEST(Sink, DryFrictionStopsAFlowAndThenCostsNoSteps) {
  Solver solver(make_problem(channel, {"initial={h=1, u=1}", "source.hu=-3 * h * sign(u)",
                                       "boundary={all='periodic'}", "time.end=100"}));
  solver.advance_to(100);
  EXPECT_LT(farthest_from(state_of(solver)["hu"], 0), 1e-12);
  EXPECT_LT(solver.clock().steps, 1000);
}

TEST(Sink, AMovingSheetSoaksAway) {
  const Names sheet{"initial={h=0.01, u=0.1}", "source.h=-1e-4", "boundary={all='periodic'}",
                    "time.end=110"};
  EXPECT_LT(largest(solve(channel, sheet)["h"]), 1e-6);
}

TEST(Sink, APondSoaksAwayAndItsShoreDries) {
  for (const std::string friction : {"0.03", "0"}) {
    const Values h = solve(channel, {"grid={lower=[0], upper=[100], cells=[50]}", "time.end=5000",
                                     "material={b='0.0002 * (x - 50)^2', manning=" + friction + "}",
                                     "initial={surface=0.1}", "source.h=-1e-5"})["h"];
    EXPECT_NEAR(h[25], 0.05 - 0.0002 * 4 / 3, 2e-5);
    EXPECT_LT(h[15], 1e-100);
  }
}

const std::string cooling_gas = R"toml(
equation = { name = "euler" }
grid = { lower = [0], upper = [1], cells = [40] }
define = { floor_at = 0.1, rate = 100 }
source = { energy = "p / rho > floor_at ? -rate * rho^2 * sqrt(p / rho) : 0" }
initial = { rho = 1, u = -10, p = 0.1 }
boundary = { x_lower = "wall", x_upper = "extrapolate" }
time = { end = 0.1 })toml";

TEST(Sink, CoolingStopsAtItsFloor) {
  Fields q = solve(cooling_gas);
  for (std::size_t i = 0; i < q["rho"].size(); ++i) {
    const double u = q["rho_u"][i] / q["rho"][i];
    EXPECT_GT(0.4 * (q["energy"][i] / q["rho"][i] - u * u / 2), 0.09) << i;
  }
}

TEST(Sink, CoolingEndsOnAFloorFarBelowItsStart) {
  const Names still{"initial={rho=1, p=100}", "boundary={all='periodic'}", "time.end=1"};
  EXPECT_LT(farthest_from(solve(cooling_gas, still)["energy"], 0.25), 1e-3);
}

TEST(Sink, TakesNoMoreHeatThanAGasHas) {
  const Names endless{"source.energy=-5", "boundary={all='periodic'}"};
  EXPECT_LT(farthest_from(solve(cooling_gas, endless)["energy"], 50), 1e-4);
}

TEST(DerivedFieldsInASource, AreThoseOfTheOutput) {
  for (const Names& equation :
       {Names{"equation.name=euler", "initial={rho=2, u=0.3, v=-0.7, p=3}"},
        Names{"equation.name=shallow_water", "material.b=0.4", "initial={h=2, u=0.3, v=-0.7}"},
        Names{"equation.name=acoustics", "material={rho=2, c=3}", "initial={p=2, u=0.3, v=-0.7}"},
        Names{"equation={name='elasticity', law='exponential'}", "material={rho=2, K=3}",
              "initial={strain=0.1, momentum_x=0.3, momentum_y=-0.7}"},
        Names{"equation={name='elasticity', law='quadratic', beta=-0.2}", "material={rho=2, K=3}",
              "initial={strain=0.1, momentum_x=0.3, momentum_y=-0.7}"}}) {
    const Names plain = Names{"material={}"} + equation;
    const Model model = make_problem(closed_box, plain).model;
    const std::vector<double> q{2, 0.3, -0.7, 5};
    const std::vector<double> material{0.4, 0.3};
    std::vector<double> expected(model.derived_fields.size());
    model.derive(q.data(), material.data(), expected.data());
    for (std::size_t n = 0; n < expected.size(); ++n) {
      const Problem problem = make_problem(
          closed_box,
          plain + Names{"source." + model.variables[0] + "=" + model.derived_fields[n]});
      Evaluator source(problem.source[0].formula);
      int input = first_cell_input;
      for (std::size_t m = 0; m < model.materials.size(); ++m) source.input(input++) = material[m];
      for (int v = 0; v < model.num_variables(); ++v) source.input(input++) = q[v];
      EXPECT_NEAR(source(), expected[n], 1e-14) << model.derived_fields[n];
    }
  }
}

}  // namespace
}  // namespace sharpwave::test
