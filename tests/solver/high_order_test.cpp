// What goes beyond fifth order in 1D: wider stencils, face quadrature and smooth beds.
#include "support/problems.hpp"
#include "support/studies.hpp"

namespace sharpwave::test {
namespace {

FOR_EACH_FORM(WideStencil);
using HighOrder = StudyTest;
using ExperimentHighOrder = StudyTest;
using LongHighOrder = StudyTest;

TEST_P(WideStencil, HasOrdersSevenAndNineAtSmallSteps) {
  const Names small{"scheme.cfl=0.03", "time.end=0.2"};
  for (const std::string& weights : weight_names) {
    const Names common = chosen() + small + Names{"scheme.weights=" + weights};
    // At a sine's extrema, Jiang and Shu's weights hold WENO7 to order 6, in PyClaw too.
    EXPECT_GT(observed_order(sound_1d, common + Names{"scheme.order=7"}, "p", 20),
              weights == "z" ? 6.5 : 5.9)
        << weights;
    EXPECT_GT(observed_order(sound_1d, common + Names{"scheme.order=9"}, "p", 20), 8.3) << weights;
  }
}

TEST_P(WideStencil, AWallEqualsTheMirroredProblemAtEveryOrder) {
  for (const char* order : {"scheme.order=5", "scheme.order=7", "scheme.order=9"}) {
    const Names common =
        chosen() + Names{order, "scheme.weights=z", "time.dt=0.02", "material.b=0.1 * x^2",
                         "initial={h='1 + 0.3 * exp(-20 * (abs(x) - 0.2)^2)', hu='x / 9'}"};
    const Values whole = solve(dam_1d, common + Names{cells(64)})["h"];
    const Values upper =
        solve(dam_1d, common + Names{cells(32), "grid.lower=[0]", "boundary.x_lower=wall"})["h"];
    const Values lower =
        solve(dam_1d, common + Names{cells(32), "grid.upper=[0]", "boundary.x_upper=wall"})["h"];
    EXPECT_LT(max_difference(upper, {whole.begin() + 32, whole.end()}), 1e-12) << order;
    EXPECT_LT(max_difference(lower, {whole.begin(), whole.begin() + 32}), 1e-12) << order;
  }
}

TEST_F(HighOrder, ZWeightsAreMoreAccurateAndStillDoNotRing) {
  const Names small{"scheme.cfl=0.5"};
  const Names z{"scheme.weights=z"};
  EXPECT_NEAR(observed_order(advection_1d, small + z, "q", 40), 5, 0.15);
  EXPECT_LT(mean_error(make_problem(advection_1d, small + z), "q"),
            0.3 * mean_error(make_problem(advection_1d, small), "q"));
  for (const char* order : {"scheme.order=5", "scheme.order=7", "scheme.order=9"}) {
    const Values q =
        solve(advection_1d, z + Names{order, cells(100), "initial.q=abs(x - 0.5) < 0.2"})["q"];
    EXPECT_LT(largest(q) - smallest(q), 1.03) << order;
  }
}

TEST_F(HighOrder, Ssprk33HasOrderThree) {
  EXPECT_NEAR(
      observed_order(advection_1d, {"scheme.integrator=ssprk33", "scheme.cfl=1.2"}, "q", 200), 3,
      0.05);
  EXPECT_THAT(refusal(advection_1d, {"scheme.integrator=ssprk33", "scheme.cfl=1.5"}),
              HasSubstr("1.43"));
}

TEST_F(HighOrder, AStudyShrinksTheStepToSuitTheOrder) {
  StudyOptions options = on({"20", "40"}, {"scheme.cfl=0.3"}, {"weno9+z"});
  const Values plain = errors("advected_sine", options, "q", l1);
  options.shrink_step = true;
  const Values shrunk = errors("advected_sine", options, "q", l1);
  EXPECT_LT(std::log2(plain[0] / plain[1]), 6);
  EXPECT_GT(std::log2(shrunk[0] / shrunk[1]), 8.3);
}

TEST_F(HighOrder, ASmoothBedHasOrderFourOrMore) {
  const Values found =
      errors("periodic_bed", on({"100", "200", "400", "800"}, {}, {"smooth_bed"}), "surface", l2);
  EXPECT_GT(std::log2(found.at(0) / found.at(1)), 4);
  EXPECT_GT(std::log2(found.at(1) / found.at(2)), 4);
  // Both forms must tend to the same solution.
  const auto depth = [](const Names& overrides) {
    return solve(shipped_problem("periodic_bed", overrides + Names{cells(800)}))["h"];
  };
  EXPECT_LT(max_difference(depth({"scheme.smooth_bed=true"}), depth({})), 1e-8);
}

TEST_F(HighOrder, ASmoothBedKeepsALakeAtRest) {
  for (const char* bed : {"material.b=0.8 * exp(-5 * (x - 0.9)^2 - 50 * (y - 0.5)^2)",
                          "material.b=0.7 * (x > 1.01) + 0.2 * y"}) {
    const Problem lake =
        shipped_problem("island", {bed, "scheme.smooth_bed=true", "grid.cells=[40, 20]"});
    EXPECT_LT(max_difference(solve(lake), exact_solution(lake)), 1e-13) << bed;
  }
}

TEST_F(HighOrder, FaceQuadratureLiftsBurgersFromOrderTwo) {
  const std::string burgers = R"toml(
    equation = { name = "burgers" }
    grid = { lower = [0, 0], upper = [1, 1], cells = [1, 1] }
    initial = { q = "sin(2 * pi * (x + y))" }
    exact = { q = "q16" }
    boundary = { all = "periodic" }
    time = { end = 0.02 })toml";
  // q = f(x + y - 2 q t), by fixed-point iteration.
  Names wave{"define.q0=0"};
  for (int n = 1; n <= 16; ++n)
    wave.push_back(fmt::format("define.q{}=sin(2 * pi * (x + y - 2 * q{} * t))", n, n - 1));
  const auto order = [&](const std::string& choice) {
    const auto error = [&](const std::string& grid) {
      return mean_error(make_problem(burgers, wave + Names{choice, "grid.cells=" + grid}), "q");
    };
    return std::log2(error("[60, 48]") / error("[120, 96]"));
  };
  EXPECT_LT(order("scheme.multidimensional=false"), 2.3);
  // A steepening wave has skewed extrema, where the weights of Jiang and Shu lose some order.
  EXPECT_GT(order("scheme.multidimensional=true"), 3.5);
}

TEST_F(ExperimentHighOrder, TheVortexHasOrderFourOnCoarseGrids) {
  const Values found =
      errors("isentropic_vortex", on({"128", "256"}, {}, {"multidimensional"}), "rho", l1);
  EXPECT_GE(std::log2(found.at(0) / found.at(1)), 4);
}

TEST_F(LongHighOrder, TheVortexHasOrderFourWhereTheDefaultHasTwo) {
  const Values found =
      errors("isentropic_vortex", on({"256", "512"}, {}, {"characteristic", "multidimensional"}),
             "rho", l1);
  EXPECT_NEAR(std::log2(found.at(0) / found.at(1)), 2, 0.2);
  EXPECT_GE(std::log2(found.at(2) / found.at(3)), 4);
}

TEST(CombinationsWithNoMeaning, AreRefused) {
  EXPECT_THAT(refusal(sound_2d, {"scheme.multidimensional=true"}), HasSubstr("conservation laws"));
  EXPECT_THAT(refusal(dam_1d, {"scheme.multidimensional=true"}), HasSubstr("2D and 3D"));
  EXPECT_THAT(refusal(water_2d, {"scheme.smooth_bed=true"}), HasSubstr("fwave"));
  EXPECT_THAT(refusal(water_2d, uneven_bed + Names{"scheme.smooth_bed=true", form("wave")}),
              HasSubstr("balanced"));
}

}  // namespace
}  // namespace sharpwave::test
