// The open sides of shallow water.
#include "boundaries/sides.hpp"

namespace sharpwave::test {
namespace {

constexpr double earth = 9.81;

TEST(OpenWater, ADischargeOntoDryOrShallowGroundIsCritical) {
  // The exact solution is a centred rarefaction, whose critical point stays at the side.
  const std::string fan = "exact={h='max(0, (3 * gravity^(1/3) - x / t) / 3)^2 / gravity'}";
  for (const char* side : {"{type='discharge', discharge=1}", "{type='inflow', hu=1}"}) {
    for (const char* film : {"initial.h=0", "initial.h=1e-6"}) {
      const Problem problem = make_problem(channel, {at_lower(side), film, fan, "time.end=20"});
      const Values h = solve(problem)["h"];
      EXPECT_NEAR(sum(h), 20, 0.1);
      EXPECT_LT(max_difference(h, exact_solution(problem)["h"]), 0.01);
    }
  }
}

TEST(OpenWater, EachConditionMakesTheBoreOfRankineAndHugoniot) {
  const double u = (0.15 - 0.1) * std::sqrt(0.5 * earth * (1 / 0.15 + 1 / 0.1));
  for (const std::string& side :
       {fmt::format("{{type='discharge', discharge={}}}", 0.15 * u),
        fmt::format("{{type='inflow', u={}}}", u), std::string("{type='level', surface=0.15}"),
        std::string("{type='inflow', h=0.15}")}) {
    Fields water = solve(channel, {at_lower(side), "initial.h=0.1", "time.end=40"});
    EXPECT_NEAR(water["h"][20], 0.15, 3e-4) << side;
    EXPECT_NEAR(water["hu"][20], 0.15 * u, 3e-4) << side;
  }
}

TEST(OpenWater, ARisingDischargeBringsItsVolumeInEachScheme) {
  for (const char* method : {"scheme.method=weno", "scheme.method=classic"}) {
    const Names rising{at_lower("{type='discharge', discharge='t / 100'}"), method};
    EXPECT_NEAR(sum(solve(channel, rising)["h"]), 200.5, 1e-4) << method;
  }
}

TEST(OpenWater, ADischargeOfZeroStopsAFloodAsAWallDoes) {
  for (const std::string side : {"x_upper", "y_lower"}) {
    const Names flood{"initial={h='(x - 0.8)^2 + (y - 0.2)^2 < 0.01'}", "boundary.all=wall",
                      "time.end=1", "time.max_steps=200"};
    const Values walled = solve(water_2d, flood)["h"];
    const Values shut = solve(
        water_2d, flood + Names{"boundary." + side + "={type='discharge', discharge=0}"})["h"];
    EXPECT_NEAR(sum(shut), sum(walled), 1e-12) << side;
    EXPECT_LT(mean_difference(shut, walled), 0.1 * sum(walled) / (27 * 18)) << side;
  }
}

TEST(OpenWater, GivesUpWhatIsDrawnButNoMoreThanABrokenDamWould) {
  const auto drawn = [](const std::string& side) {
    return (200 - sum(solve(channel, {at_upper(side), "time.end=20"})["h"])) / 20;
  };
  EXPECT_NEAR(drawn("{type='discharge', discharge=-0.4}"), 0.4, 1e-4);
  for (const char* side : {"{type='discharge', discharge=-4}", "{type='level', surface=-1}",
                           "{type='level', surface=0.2}", "{type='inflow', u=9}"})
    EXPECT_NEAR(drawn(side), 8.0 / 27 * std::sqrt(earth), 3e-3) << side;
  const Fields dry = solve(channel, {"initial.h=0", at_lower("{type='discharge', discharge=-1}"),
                                     at_upper("{type='inflow', u=-1}")});
  EXPECT_EQ(farthest_from(dry.at("h"), 0), 0);
}

TEST(OpenWater, OnlyATailwaterAboveTheConjugateDepthStopsASupercriticalStream) {
  const auto with_level = [](double level) {  // the conjugate depth is 2.26
    return solve(channel, {"initial={h=1, u=6}", at_lower("{type='inflow', surface=1, u=6}"),
                           at_upper(fmt::format("{{type='level', surface={}}}", level))})["h"];
  };
  EXPECT_LT(farthest_from(with_level(2.2), 1), 1e-13);
  EXPECT_NEAR(with_level(3)[197], 3, 0.02);
}

TEST(OpenWater, ASteadyRiverCarriesTheDischargeThatIsAsked) {
  const Names river{"material.b=-0.001 * x", at_lower("{type='discharge', discharge=1}"),
                    at_upper("{type='level', surface=0.8}"), cells(40), "time.end=3000"};
  Fields water = solve(channel, river);
  EXPECT_LT(farthest_from(water["hu"], 1), 1e-4);
  // Bernoulli's head is that at the outlet.
  const double h = water["h"][0];
  EXPECT_NEAR(h - 0.0025 + 0.5 / (earth * h * h), 0.8 + 0.5 / earth, 5e-4);
}

const std::string creek = R"toml(
equation = { name = "shallow_water" }
grid = { lower = [0, 0], upper = [400, 200], cells = [20, 10] }
define = { tide = "0.5 * sin(2 * pi * t / 2000)" }
material = { b = "-4 + x / 100 + 4.5 * ((y - 100) / 100)^2" }
initial = { surface = 0 }
boundary = { all = "wall" }
time = { end = 2000 }
)toml";

TEST(OpenWater, KeepsALakeWithDryBanksAtRest) {
  for (const char* side :
       {"{type='level', surface=0}", "{type='discharge', discharge=0}", "{type='inflow', h='-b'}",
        "{type='inflow', u=0, v=0}", "{type='incident', surface=0, u=0, v=0}",
        "[{type='wall', where='sin(x + y + t) > 0'}, {type='level', surface=0}]"}) {
    Fields water = solve(creek, {std::string("boundary.all=") + side, "time.end=100"});
    EXPECT_LT(farthest_from(water["hu"], 0) + farthest_from(water["hv"], 0), 1e-12) << side;
  }
}

TEST(OpenWater, AShortCreekFollowsTheTideWhileItsBanksDry) {
  for (const char* side :
       {"{type='level', surface='tide'}", "{type='inflow', h='max(0, tide - b)'}",
        "{type='incident', h='max(0, tide - b)', hu=0, hv=0}"}) {
    Solver solver(make_problem(creek, {at_lower(side)}));
    for (const double time : {500, 1500}) {
      solver.advance_to(time);
      const double surface = solver.values("h")[5 * 20 + 2] + solver.material()(0, {2, 5, 0});
      EXPECT_NEAR(surface, time < 1000 ? 0.5 : -0.5, 0.05) << side;
    }
  }
}

TEST(OpenWater, IsTheSameOnEverySideAndInAnyUnits) {
  Dice dice(16);
  for (int trial = 0; trial < 12; ++trial) {
    const double depth = trial % 4 == 0 ? 0 : dice.between(0.1, 2);
    const double flow = depth * dice.between(-2, 2);
    const double given = dice.between(-1, 2);
    // Depths are in units of S², so velocities in S and discharges in S³.
    const auto depths = [&](int side, double scale) {
      const bool is_x = side < 2;
      const std::string kinds[] = {
          fmt::format("{{type='level', surface='{} * S^2 * (1 + t * S)'}}", given),
          fmt::format("{{type='discharge', discharge='{} * S^3 * (1 + t * S)'}}", given),
          fmt::format("{{type='incident', h='{} * S^2', u=0, v=0}}", given)};
      const Values h =
          solve(water_2d, {fmt::format("define={{S={}}}", scale), "boundary.all=extrapolate",
                           is_x ? "grid.cells=[16, 1]" : "grid.cells=[1, 16]",
                           fmt::format("time={{end={}, dt={}}}", 0.1 / scale, 0.005 / scale),
                           fmt::format("initial={{h='{} * S^2', {}='{} * S^3'}}", depth,
                                       is_x ? "hu" : "hv", side % 2 == 0 ? flow : -flow),
                           "boundary." + side_names[side] + "=" + kinds[trial % 3]})["h"];
      return scaled(side % 2 == 0 ? h : reversed(h), 1 / (scale * scale));
    };
    const Values first = depths(0, 1);
    for (int side = 1; side < 4; ++side)
      EXPECT_LT(max_difference(depths(side, std::ldexp(1, 20 * side - 40)), first), 1e-10) << trial;
  }
}

TEST(OpenWater, MistakesAreNamed) {
  const std::pair<const char*, const char*> cases[] = {
      {"'level'", "needs formulas for surface"},
      {"{type='level', h=1}", "x_lower.h: unknown key"},
      {"{type='inflow', h=1, surface=1}", "either h or surface"},
      {"{type='incident', surface=1}", "x_lower.hu: is missing"},
      {"{type='discharge', discharge='1 / t'}", "discharge: is not finite"},
      {"{type='outlet', p=1}", "is for euler"}};
  for (const auto& [side, message] : cases)
    EXPECT_THAT(refusal(channel, {at_lower(side)}), HasSubstr(message));
  EXPECT_THAT(refusal(sound_1d, {"boundary.all={type='level', surface=1}"}),
              HasSubstr("is for shallow_water"));
}

}  // namespace
}  // namespace sharpwave::test
