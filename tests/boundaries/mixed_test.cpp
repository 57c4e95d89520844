// Sides whose kind changes, and the outlet of a gas.
#include "boundaries/sides.hpp"

namespace sharpwave::test {
namespace {

TEST(MixedSide, IsEachOfItsKindsWhereThatApplies) {
  const std::pair<std::string, Names> problems[] = {
      {sound_2d, {"material.rho=1 + 9 * x", "initial.p=cos(3 * x)", "define.side=sin(9 * t)"}},
      {water_2d, {"material.b=0.3 * x^2", "boundary.all=wall", "define.side=1 + t"}}};
  for (const auto& [text, overrides] : problems) {
    const std::string open = fmt::format("type='inflow', {}='side'", text == sound_2d ? "p" : "h");
    const auto with = [&, &text = text, &overrides = overrides](const std::string& side) {
      return solve(text, overrides + Names{"time={end=0.1, dt=0.02}", at_lower(side)});
    };
    for (const std::string& kind : {open, std::string("type='wall'"), std::string("type='outflow'"),
                                    std::string("type='moving_wall', velocity='t * y'")}) {
      EXPECT_EQ(with("[{where='y > 2 + t', type='wall'}, {where='y < 2', " + kind + "}, 'wall']"),
                with("{" + kind + "}"))
          << kind;
    }
  }
}

TEST(MixedSide, LetsWaterThroughAGateOnlyWhereAndWhileItIsOpen) {
  const Names basin{"boundary.all=wall", "material.b=0.2 * y^2", "initial={surface=1}",
                    "time.end=1",
                    "boundary.y_upper=[{where='abs(x - 0.5) < 1 / 6 && t > 0.2 && t < 0.5', "
                    "type='discharge', discharge=0.1}, 'wall']"};
  Solver solver(make_problem(water_2d, basin));
  const auto volume_at = [&](double time) {
    solver.advance_to(time);
    return sum(solver.values("h")) / (27 * 18);
  };
  const double before = volume_at(0);
  EXPECT_NEAR(volume_at(0.19), before, 1e-14);
  const double after = volume_at(0.51);
  EXPECT_NEAR(after - before, 0.1 * 0.3 / 3, 1e-4);
  EXPECT_NEAR(volume_at(1), after, 1e-14);
}

TEST(MixedSide, MistakesAreNamed) {
  const std::pair<const char*, const char*> cases[] = {
      {"[]", "at least one"},
      {"['wall', 'outflow']", "needs a condition"},
      {"[{type='wall', where='t < 1'}]", "the last entry"},
      {"{type='wall', where='t < 1'}", "belongs in a list"},
      {"[{type='wall', where='h < 1'}, 'wall']", "'h' is unknown"},
      {"[{type='wall', where='sqrt(t - 1)'}, 'wall']", "where: is not finite"},
      {"[{type='periodic', where='t < 1'}, 'wall']", "only a whole side"}};
  for (const auto& [side, message] : cases)
    EXPECT_THAT(refusal(channel, {at_lower(side)}), HasSubstr(message));
}

using MixedRun = ProgramTest;

TEST_F(MixedRun, RestartsToTheBitAndRecordsAChange) {
  const auto side = [](const std::string& kind) {
    return at_lower("[{where='y < 3 * t', type='" + kind +
                    "'}, {type='inflow', p='sin(9 * t) + exp(-((t - 0.2) / 0.002)^2)'}]");
  };
  write("p.toml", make_problem(sound_2d, {side("wall"), "output.frames=2"}).resolved);
  ASSERT_EQ(sharpwave_on_threads(3, {"run", "p.toml", "--out", "whole"}).code, 0);
  for (const char* folder : {"cut", "changed"}) {
    std::filesystem::copy(path("whole"), path(folder));
    std::filesystem::remove(path(folder) / "frame_0002.h5");
  }
  ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "cut", "--restart"}).code, 0);
  expect_same_run("whole", "cut");
  EXPECT_THAT(
      sharpwave({"run", "p.toml", "--out", "changed", "--restart", "--set", side("outflow")}).err,
      HasSubstr("boundary.x_lower: changed"));
}

TEST(DoubleMach, HasItsShocksInPlaceAtTheStepOfItsWaves) {
  Solver solver(shipped_problem("double_mach", {"grid.cells=[120, 30]"}));
  solver.advance_to(0.2);
  const Values rho = solver.values("rho");
  const auto front = [&](int row) {
    int i = 119;
    while (rho[120 * row + i] < 4.7) --i;
    return (i + 1) / 30.0;
  };
  EXPECT_NEAR(front(29), 1.0 / 6 + (4 + 29.5 / 30) / std::sqrt(3), 0.035);
  EXPECT_NEAR(front(0), 2.78, 0.06);  // the Mach stem
  EXPECT_NEAR(rho[120 * 20 + 5], 8, 0.05);
  EXPECT_NEAR(rho[110], 1.4, 1e-10);  // the wall lets nothing in
  EXPECT_LT(solver.clock().steps, 100);
}

const Names duct{"equation={name='euler'}", "boundary.all=extrapolate", "time.end=60"};

TEST(Outlet, SendsInTheExactRarefactionOrShock) {
  for (const char* type : {"outlet", "inflow"}) {
    const auto with = [&](double p) {
      return solve(channel, duct + Names{"initial={rho=1.4, p=1}",
                                         at_upper(fmt::format("{{type='{}', p={}}}", type, p))});
    };
    Fields gas = with(0.7);
    EXPECT_NEAR(gas["rho"][190], 1.4 * std::pow(0.7, 1 / 1.4), 1e-3);
    EXPECT_NEAR(gas["rho_u"][190] / gas["rho"][190], 5 * (1 - std::pow(0.7, 1 / 7.0)), 1e-3);
    gas = with(2);
    EXPECT_NEAR(gas["rho"][150], 1.4 * 13 / 8, 2e-3);
    gas = with(1e-3);  // choked
    EXPECT_NEAR(gas["rho_u"][199], 1.4 * std::pow(5.0 / 6, 6), 1e-3);
  }
  EXPECT_THAT(
      refusal(channel, duct + Names{"initial={rho=1, p=1}", at_upper("{type='outlet', p=0}")}),
      HasSubstr("must be positive"));
}

TEST(Outlet, IsIgnoredByASupersonicFlowAndTheSameOnEverySide) {
  const Names fast{"initial={rho=1.4, u=-2, p=1}", at_lower("{type='outlet', p=3}")};
  EXPECT_LT(farthest_from(solve(channel, duct + fast)["rho"], 1.4), 1e-13);
  const auto density = [](int side) {
    Names counts{"1", "1", "1"};
    counts[side / 2] = "12";
    const Values rho =
        solve(gas_3d, {"grid.cells=[" + join(counts) + "]", "time={end=0.2, dt=0.05}",
                       fmt::format("initial={{rho=1, p=1, {}=0.3}}", "uvw"[(side / 2 + 1) % 3]),
                       "boundary={all='extrapolate', " + side_names[side] +
                           "={type='outlet', p='1 - t'}}"})["rho"];
    return side % 2 == 0 ? rho : reversed(rho);
  };
  EXPECT_LT(density(0)[0], 0.9);
  for (int side = 1; side < 6; ++side) EXPECT_LT(max_difference(density(side), density(0)), 1e-12);
}

}  // namespace
}  // namespace sharpwave::test
