// [source], and material that depends on time.
#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

using ExperimentForcing = ProgramTest;

/// Logistic growth along each characteristic.
const Names logistic{"source.q=q * (1 - q)", "define.f=0.5 + 0.3 * sin(2 * pi * (x + 0.75 * t))",
                     "initial.q=f", "exact.q=f / (f + (1 - f) * exp(-t))"};

double order_in_time(const Names& overrides, double dt) {
  const auto error = [&](double step) {
    return mean_error(
        make_problem(advection_1d, overrides + Names{fmt::format("time.dt={}", step)}), "q");
  };
  return std::log2(error(dt) / error(dt / 2));
}

TEST(Source, HasOrderFourInSpaceAndSecondAtTheCentre) {
  EXPECT_GT(observed_order(advection_1d, logistic + Names{"scheme.cfl=1"}, "q", 80), 3.9);
  EXPECT_NEAR(observed_order(advection_1d, logistic + Names{"source.sampling=center"}, "q", 80), 2,
              0.1);
  EXPECT_GT(observed_order(advection_1d, logistic + Names{"scheme.method=classic"}, "q", 160), 1.8);
}

TEST(Source, KeepsTheOrderOfEachIntegrator) {
  const Names uniform{cells(5), "material.u=0.01", "source.q=q * cos(3 * t)", "initial.q=1",
                      "exact.q=exp(sin(3 * t) / 3)"};
  EXPECT_NEAR(order_in_time(uniform, 0.0125), 4, 0.2);
  EXPECT_NEAR(order_in_time(uniform + Names{"scheme.integrator=ssprk33"}, 0.025), 3, 0.2);
  EXPECT_NEAR(order_in_time(uniform + Names{"scheme.method=classic"}, 0.025), 2, 0.2);
}

TEST(Source, AStiffOneShortensTheStepOrSaysSo) {
  const Names relaxing{"source.q=k * (1 - q)", "define.k=1e3"};
  EXPECT_LT(max_difference(solve(advection_1d, relaxing)["q"], Values(40, 1.0)), 1e-12);
  EXPECT_THAT(refusal(advection_1d, relaxing + Names{"time.dt=0.02"}), HasSubstr("[source]"));
  EXPECT_THAT(
      message_of<NumericalError>([&] { solve(advection_1d, relaxing + Names{"define.k=1e11"}); }),
      HasSubstr("[source] is stiff"));
}

TEST_F(ExperimentForcing, ASaturatedRateStopsWhereItsFuelEnds) {
  const auto end_of = [](const std::string& source, const std::string& start) {
    return solve(advection_1d,
                 {cells(5), "time.end=0.1", "source.q=" + source, "initial.q=" + start})["q"][0];
  };
  EXPECT_NEAR(end_of("-100 * q / (0.01 + q)", "1"), 0, 1e-12);
  EXPECT_NEAR(end_of("100 * (7 - q) / (7.01 - q)", "0"), 7, 1e-12);
  EXPECT_NEAR(end_of("-100 * tanh(q / 0.01)", "1"), 0, 1e-12);
  EXPECT_NEAR(end_of("q < 2 ? 1000 : 0", "1"), 2, 5e-3);
}

TEST_F(ExperimentForcing, FrictionSlowsAFrontOnDryGround) {
  const Names dry{"initial.h=x < 0 ? 1 : 0", "time.end=0.4"};
  Fields free = solve(dam_1d, dry);
  Fields rough = solve(dam_1d, dry + Names{"source.hu=-0.01 * hu * abs(hu) / max(h, 1e-3)^(7/3)"});
  EXPECT_NEAR(sum(rough["h"]), 50, 1e-11);
  EXPECT_LT(rough["h"][80], 0.1 * free["h"][80]);
}

TEST_F(ExperimentForcing, StepsEndWhereAFormulaSwitches) {
  const Names pulse{cells(5), "initial.q=0", "source.q=t > 0.3 && t < 0.300001 ? 1e6 : 0"};
  EXPECT_NEAR(solve(advection_1d, pulse)["q"][0], 1, 1e-5);
  const Names gust{"material.u=t < 0.217 ? 1 : -0.5", "scheme.cfl=1",
                   "exact.q=sin(2 * pi * (x - 0.217 + 0.5 * (t - 0.217)))"};
  EXPECT_GT(observed_order(advection_1d, gust, "q", 40), 4.5);
}

TEST_F(ExperimentForcing, ABlowUpIsNoResult) {
  EXPECT_THAT(message_of<NumericalError>([&] {
                solve(advection_1d, {"source.q=q^2", "initial.q=4"});
              }),
              HasSubstr("[source]"));
}

TEST_F(ExperimentForcing, AShortPulseIsNotSteppedOver) {
  const Names pulse{cells(5), "initial.q=0", "time.end=10",
                    "source.q=exp(-(100 * (t - 3.3))^2) * 100 / sqrt(pi)"};
  EXPECT_NEAR(solve(advection_1d, pulse)["q"][0], 1, 1e-3);
}

TEST_F(ExperimentForcing, CoriolisTurnsAUniformCurrent) {
  const Fields state = solve(water_2d, {"source={hu='f * hv', hv='-f * hu'}", "define.f=10",
                                        "initial={h=1, hu=0.1}", "scheme.cfl=1"});
  EXPECT_NEAR(state.at("hu")[7], 0.1 * std::cos(1.5), 1e-6);
  EXPECT_NEAR(state.at("hv")[7], -0.1 * std::sin(1.5), 1e-6);
}

TEST(MovingMaterial, AChangingWindKeepsOrderFourInTime) {
  const Names wind{cells(400), "scheme.order=9", "material.u=0.02 * cos(8 * t)",
                   "exact.q=sin(2 * pi * (x - 0.0025 * sin(8 * t)))"};
  EXPECT_NEAR(order_in_time(wind, 0.05), 4, 0.3);
}

TEST_F(ExperimentForcing, ASwirlThatReversesBringsABlobBack) {
  const Names swirl{
      "material={u='sin(pi * x)^2 * sin(2 * pi * y) * cos(2 * pi * t)', v='-sin(pi * y)^2 * sin(2 "
      "* pi * x) * cos(2 * pi * t)'}",
      "define.blob=exp(-40 * ((x - 0.5)^2 + (y - 0.6)^2))", "initial.q=blob", "exact.q=blob",
      "grid={lower=[0, 0], upper=[1, 1], cells=[64, 60]}"};
  const Problem problem = make_problem(advection_1d, swirl);
  const Values q = solve(problem)["q"];
  const Values exact = exact_solution(problem)["q"];
  EXPECT_LT(mean_difference(q, exact), 1e-4);
  EXPECT_NEAR(sum(q), sum(exact), 1e-10);
}

TEST_F(ExperimentForcing, AMovingBumpCarriesItsSteadyFlowAlong) {
  // In the bump's frame, Bernoulli's law gives the bed under a chosen depth.
  const Names bump{"grid={lower=[-6], upper=[6], cells=[1]}",
                   "time.end=2",
                   "define={depth='1 - 0.1 * exp(-(x - 0.4 * t)^2)'}",
                   "material.b=1 - depth + 0.08 * (1 - 1 / depth^2)",
                   "initial={h='depth', hu='0.4 * (depth - 1)'}",
                   "exact={h='depth'}"};
  EXPECT_GT(observed_order(dam_1d, bump, "h", 100), 1.9);
  EXPECT_GT(observed_order(dam_1d, bump + Names{"scheme.smooth_bed=true"}, "h", 100), 3.8);
}

TEST_F(ExperimentForcing, KeepsItsBitsAcrossThreadsAndARestart) {
  write("p.toml", make_problem(eventful, forced).resolved);
  ASSERT_EQ(sharpwave_on_threads(1, {"run", "p.toml", "--out", "a"}).code, 0);
  ASSERT_EQ(sharpwave_on_threads(3, {"run", "p.toml", "--out", "b"}).code, 0);
  expect_same_run("a", "b");
  for (const char* frame : {"3", "4", "5", "6"})
    std::filesystem::remove(path(fmt::format("b/frame_000{}.h5", frame)));
  EXPECT_THAT(sharpwave({"run", "p.toml", "--out", "b", "--restart", "--set", "source.hv=0"}).err,
              HasSubstr("a restart cannot change it"));
  const Outcome outcome = sharpwave({"run", "p.toml", "--out", "b", "--restart"});
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  expect_same_run("a", "b");

  ASSERT_EQ(sharpwave({"export", "a", "--format", "clawpack"}).code, 0);
  EXPECT_NE(contents(path("a/clawpack/fort.a0002")), contents(path("a/clawpack/fort.a0000")));
  EXPECT_THAT(contents(path("a/clawpack/fort.a0002")), HasSubstr("43 mx"));
}

}  // namespace
}  // namespace sharpwave::test
