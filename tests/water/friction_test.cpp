// Manning's friction.
#include "water/water.hpp"

namespace sharpwave::test {
namespace {

double normal_depth(double discharge, double slope, double n) {
  return std::pow(discharge * n / std::sqrt(slope), 0.6);
}

TEST(Friction, SlowsAUniformStreamAtFourthOrder) {
  const auto error = [](double dt) {
    Fields q = solve(
        water_2d, {"grid={lower=[0, 0], upper=[900, 900], cells=[8, 8]}", "equation.gravity=9.81",
                   "material={manning=0.05, capacity=2}", "initial={h=0.1, hu=0.06, hv=-0.08}",
                   fmt::format("time={{end=8, dt={}}}", dt)});
    EXPECT_NEAR(q["hv"][0] / q["hu"][0], -4.0 / 3, 1e-13);
    return std::abs(q["hu"][0] / 0.06 * (1 + 9.81 * 0.0025 / std::pow(0.1, 4.0 / 3) * 8 / 2) - 1);
  };
  EXPECT_LT(error(0.4), 1e-7);
  EXPECT_GT(std::log2(error(0.8) / error(0.4)), 3.8);
}

TEST(Friction, HoldsASheetOfAnyDepthAtItsNormalSpeedUpToOpenEnds) {
  for (const Names& scheme :
       {Names{}, Names{"scheme.smooth_bed=false"}, Names{"scheme.method=classic"}}) {
    for (const double depth : {1e-5, 1e-3, 0.05}) {
      const double speed = std::pow(depth, 2.0 / 3) * std::sqrt(0.01) / 0.04;
      Solver solver(make_problem(
          water_on("0.01 * x", 0, 400, 40, 400 / speed),
          scheme + Names{"material.manning=0.04",
                         fmt::format("boundary.x_upper={{type='discharge', discharge={}}}",
                                     depth * speed),
                         fmt::format("initial={{h={}, hu={}}}", depth, -depth * speed)}));
      solver.advance_to(solver.problem().time.end);
      EXPECT_LT(max_difference(velocities(state_of(solver)), Values(40, -speed)), 1e-6 * speed)
          << depth << join(scheme);
      EXPECT_LT(solver.clock().steps, 1000);  // the friction does not shorten the step
    }
  }
}

TEST(Friction, ARiverReachesItsNormalDepthInEveryCellWhateverItsEnds) {
  const double depth = normal_depth(0.02, 0.01, 0.04);
  for (const std::string& end :
       {std::string("extrapolate"), fmt::format("{{type='level', surface={}}}", depth - 2),
        std::string("[{where='t < 100', type='wall'}, 'extrapolate']")}) {
    Fields q =
        solve(water_on("-0.01 * x", 0, 200, 20, 4000),
              {"material.manning=0.04", "boundary.x_lower={type='discharge', discharge=0.02}",
               "boundary.x_upper=" + end});
    EXPECT_LT(max_difference(q["hu"], Values(20, 0.02)), 1e-6) << end;
    EXPECT_LT(max_difference(q["h"], Values(20, depth)), 1e-4 * depth) << end;
  }
}

TEST(Friction, ARiverLeavesThoughTheLastCellsOfItsBedAreLevel) {
  Fields q = solve(water_on("0.1 * floor(-x / 100)", 0, 2000, 50, 20000),
                   {"material.manning=0.035", "boundary.x_lower={type='discharge', discharge=1}"});
  EXPECT_NEAR(q["h"][45], normal_depth(1, 0.001, 0.035), 0.1);
}

TEST(Friction, AnOpenSideUphillLetsASlopeDrain) {
  Fields q = solve(water_on("-0.01 * x", 0, 400, 40, 20000),
                   {"material.manning=0.03", "source.h=t < 1000 ? 3e-5 : 0"});
  EXPECT_LT(sum(q["h"]) / 40, 0.02 * 0.03);  // of the rain
}

TEST(Friction, ADischargeSideHoldsBackASheetExactly) {
  for (const Names& change :
       {Names{}, Names{"material.manning=0.03"}, Names{"scheme.method=classic"}}) {
    const Names sheet = change + Names{"initial.h=0.05", "boundary.all=wall"};
    const std::string fed = "={type='discharge', discharge=0.001}";
    const double volume = 50 + 0.001 * 3000;
    EXPECT_NEAR(50 * sum(solve(water_on("-0.01 * x", 0, 1000, 20, 3000),
                               sheet + Names{"boundary.x_upper" + fed})["h"]),
                volume, 1e-10);
    EXPECT_NEAR(50 *
                    sum(solve(water_on("0.01 * y", 0, 1, 1, 3000),
                              sheet + Names{"grid={lower=[0, 0], upper=[500, 1000], cells=[5, 20]}",
                                            "boundary.y_lower" + fed})["h"]) /
                    5,
                volume, 1e-10);
  }
}

TEST(Friction, EverySideLetsInItsDischargeExactlyOntoDryGround) {
  for (const Names& scheme : {Names{}, Names{"scheme.method=classic"}}) {
    Fields q = solve(
        water_2d, scheme + Names{"initial={h=0}", "material={b='0.1 * x * y', manning=0.1}",
                                 "boundary.all={type='discharge', discharge=0.01}", "time.end=1"});
    EXPECT_NEAR(sum(q["h"]) / (27 * 18), 4 * 0.01, 1e-14) << join(scheme);
  }
}

TEST(Friction, RainRunsOffADrySlopeAsAKinematicWave) {
  Fields q = solve(water_on("-0.05 * x", 0, 100, 50, 1500),
                   {"material.manning=0.03", "source.h=3e-5", "boundary.x_lower=wall"});
  for (const int i : {5, 25, 49}) {
    const double discharge = 3e-5 * (2 * i + 1);
    EXPECT_NEAR(q["hu"][i] / discharge, 1, 0.015) << i;
    EXPECT_NEAR(q["h"][i] / normal_depth(discharge, 0.05, 0.03), 1, 0.015) << i;
  }
}

TEST(Friction, LeavesALakeAtRestAtAnOpenSlope) {
  const Fields q = solve(water_on("1 - 0.1 * x", 0, 40, 40, 200),
                         {"material.manning=0.03", "initial.h=max(0, -b)"});
  EXPECT_LT(max_difference(q.at("hu"), Values(40)), 1e-11);
}

TEST(Friction, IsCheckedAndMayVanish) {
  EXPECT_THAT(refusal(dam_1d, {"material.manning=x"}), HasSubstr("cannot be negative"));
  EXPECT_THAT(refusal(sound_1d, {"material.manning=0.1"}), HasSubstr("manning"));
  EXPECT_THAT(refusal(water_2d, {"material.manning=0.1", "scheme.multidimensional=true"}),
              HasSubstr("does not go with manning"));
  EXPECT_EQ(solve(dam_1d, {"material.manning=0"}), solve(dam_1d));
}

/// The mean error of the depth in a channel that starts dry. The table holds x, h and b.
double error_against_macdonald(const std::string& regime, double manning, const std::string& lower,
                               const std::string& upper) {
  const std::string table =
      source_path("tests/reference/swashes_macdonald_" + regime + ".csv").string();
  const Problem problem =
      make_problem(water_on("x", 0, 1000, 200, 5000),
                   {fmt::format("material={{b={{file='{}'}}, manning={}}}", table, manning),
                    fmt::format("exact.h={{file='{}'}}", table), "boundary.x_lower=" + lower,
                    "boundary.x_upper=" + upper});
  return mean_error(problem, "h");
}

TEST(ExperimentFriction, MacDonaldsChannelsAreThoseOfSwashes) {
  const std::string fed = "{type='discharge', discharge=2}";
  EXPECT_LT(error_against_macdonald("subcritical", 0.033, fed, "{type='level', surface=0.748324}"),
            5e-5);
  EXPECT_LT(error_against_macdonald("supercritical", 0.04, "{type='inflow', h=0.741514, hu=2.5}",
                                    "extrapolate"),
            5e-5);
  EXPECT_LT(error_against_macdonald("transcritical", 0.0218, fed, "extrapolate"), 5e-5);
  EXPECT_LT(error_against_macdonald("jump", 0.0218, "{type='inflow', h=0.543791, hu=2}",
                                    "{type='level', surface=1.33475}"),
            3e-4);
}

}  // namespace
}  // namespace sharpwave::test
