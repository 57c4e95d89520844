// States that are given by the surface, velocities or the pressure, and constants in formulas.
#include "boundaries/sides.hpp"

namespace sharpwave::test {
namespace {

using StateNames = ProgramTest;

const Names beach{"material.b=x / 100", cells(4)};  // 0.25, 0.75, 1.25, 1.75

TEST_F(StateNames, GiveTheDepthAndTheDischargeOfWater) {
  write("sea.csv", "x,surface\n0,1\n200,1\n");
  const std::string file = fmt::format("{{file='{}'}}", path("sea.csv").string());
  const Values h{0.75, 0.25, 0, 0};
  const std::pair<std::string, Values> cases[] = {{"{surface=1}", {0, 0, 0, 0}},
                                                  {"{surface=1, u=2}", {1.5, 0.5, 0, 0}},
                                                  {"{surface=1, hu=2}", {2, 2, 0, 0}},
                                                  {"{h='max(0, 1 - b)', u=2}", {1.5, 0.5, 0, 0}},
                                                  {"{surface=" + file + ", u=" + file + "}", h}};
  for (const auto& [state, hu] : cases) {
    EXPECT_LT(max_difference(initial_state(channel, beach + Names{"initial=" + state}),
                             {{"h", h}, {"hu", hu}}),
              1e-15)
        << state;
  }
  const Problem problem = make_problem(channel, {"exact={surface='t', u=2}"});
  EXPECT_EQ(farthest_from(exact_solution(problem)["hu"], 20), 0);
  EXPECT_THAT(refusal(channel, {"initial={u=1}"}), HasSubstr("needs h or surface"));
  EXPECT_THAT(refusal(channel, {"initial={h=1, u=1, hu=1}"}), HasSubstr("either hu or u"));
  EXPECT_THAT(refusal(channel, {"initial={surfce=1}"}), HasSubstr("did you mean 'surface'"));
}

TEST_F(StateNames, ThatAnEventLeavesOutKeepTheirValues) {
  const auto after = [](const Names& before, const std::string& state) {
    return solve(channel, before + Names{"boundary.all=periodic", cells(8),
                                         "event=[{time=10, state=" + state + "}]"});
  };
  const Names water{"initial={h=2, u=3}", "material.b=1"};
  EXPECT_EQ(after(water, "{surface='surface + 2'}")["hu"][0], 12);
  EXPECT_EQ(after(water, "{u='-u'}")["hu"][0], -6);
  EXPECT_EQ(after(water, "{surface=0}")["hu"][0], 0);
  EXPECT_EQ(after(water, "{h=4}")["hu"][0], 6);
  const Names gas{"equation={name='euler', gamma=1.5}", "initial={rho=2, u=3, p=1}"};
  EXPECT_NEAR(after(gas, "{p='2 * p'}")["energy"][0], 4 + 9, 1e-14);
  EXPECT_NEAR(after(gas, "{rho=4, u=1}")["energy"][0], 2 + 2, 1e-14);
}

TEST_F(StateNames, IncludeTheEquationsConstantsUnlessTheFileDefinesThem) {
  EXPECT_EQ(initial_state(channel, {"initial.h=gravity"})["h"][0], 9.81);
  const Names moon{"equation.gravity=3.2 / 2", "initial.h=gravity", "grid.upper=['gravity']"};
  EXPECT_EQ(make_problem(channel, moon).grid.upper[0], 1.6);
  EXPECT_EQ(initial_state(channel, moon + Names{"define.gravity=5"})["h"][0], 5);
  EXPECT_EQ(initial_state(channel, {"equation.name=euler", "initial={rho='gamma', p=1}"})["rho"][0],
            1.4);
  const Names rod{"equation={name='elasticity', law='quadratic', beta=0.25}",
                  "material={rho=1, K=1}", "initial={strain='beta'}"};
  EXPECT_EQ(initial_state(channel, rod)["strain"][0], 0.25);
  EXPECT_THAT(refusal(channel, {"initial.h=gamma"}), HasSubstr("'gamma' is unknown"));
}

}  // namespace
}  // namespace sharpwave::test
