// The choice of steps, their rejection, and failure.
#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

const std::string quiet_burgers = R"toml(
equation = { name = "burgers" }
grid = { lower = [0], upper = [1], cells = [50] }
initial = { q = 0 }
boundary = { x_upper = "extrapolate", x_lower = { type = "inflow", q = "sin(pi * min(t, 1))^2" } }
time = { end = 2 }
)toml";

double first_step(const std::string& text, const Names& overrides) {
  Solver solver(make_problem(text, overrides + Names{"time.end=100"}));
  solver.step(100);
  return solver.time();
}

TEST(StepSize, FollowsTheMeasureThatIsStableInEveryDimension) {
  EXPECT_NEAR(first_step(sound_1d, {}), 2.45 * 0.05 / 0.5, 1e-14);
  EXPECT_NEAR(first_step(sound_1d, {"material.capacity=0.25"}), 2.45 * 0.05 / 2, 1e-14);
  EXPECT_NEAR(first_step(water_2d, {"initial={h=4, hu=2, hv=-1}"}),
              2.45 / (0.5 * 27 + 0.25 * 18 + 2 * std::hypot(27, 18)), 1e-14);
}

TEST(StepSize, KeepsRoughDataBoundedInTwoDimensions) {
  const std::string noise = "sin(1e4 * x * y + 77 * x)";
  const Names long_run{"boundary.all=periodic", "grid.cells=[16, 16]", "time.end=15"};
  const Values p =
      solve(sound_2d, long_run + Names{"material={rho=1, c=1}",
                                       "initial={sampling='center', p='" + noise + "'}"})["p"];
  EXPECT_LT(largest(p) - smallest(p), 0.5);
  const Values q =
      solve(sound_2d, long_run + Names{"equation.name=advection", "material={u=1, v=1}",
                                       "initial={sampling='center', q='" + noise + "'}"})["q"];
  EXPECT_LT(largest(q) - smallest(q), 0.5);
}

TEST(StepSize, AStartWithNoWavesGivesTheAnswerOfASmallFixedStep) {
  const Values reference = solve(quiet_burgers, {"time.dt=5e-4"})["q"];
  EXPECT_GT(largest(reference), 0.3);
  EXPECT_LT(max_difference(solve(quiet_burgers)["q"], reference), 1e-5);
}

TEST(StepSize, AStopAHairAfterAStepCostsNoExtraStep) {
  for (const char* step : {"time.dt=0.245", "scheme.cfl=2.45"}) {
    Solver solver(make_problem(sound_1d, {step}));
    const double stop = 3 * 0.245 + 1e-12;
    solver.advance_to(stop);
    EXPECT_EQ(solver.time(), stop);
    EXPECT_EQ(solver.clock().steps, 3);
  }
}

TEST(Rejection, FollowsSpeedsThatGrowAndLeavesNoTrace) {
  const Names surge{"initial.q=0.1", "boundary.x_lower.q=0.1 + 20 * t"};
  Solver rejecting(make_problem(quiet_burgers, surge));
  rejecting.step(2);
  ASSERT_GT(rejecting.clock().rejected_steps, 0);

  Solver direct(make_problem(quiet_burgers, surge));
  direct.step(rejecting.time());
  ASSERT_EQ(direct.clock().rejected_steps, 0);
  EXPECT_EQ(state_of(rejecting), state_of(direct));
}

TEST(Failure, NamesTimeCellPositionAndVariableAndKeepsTheLastGoodState) {
  Solver solver(make_problem(dam_1d, {"boundary.x_upper={type='inflow', hu='0 * sqrt(0.1 - t)'}"}));
  const std::string message = message_of<NumericalError>([&] { solver.advance_to(0.3); });
  EXPECT_THAT(message,
              testing::ContainsRegex("t = 0.(1|0999).*h.? = -?nan in cell \\(9.\\) at x = 0.9"));
  EXPECT_THAT(message, HasSubstr("boundary.x_upper.hu is not finite"));
  EXPECT_GT(solver.clock().rejected_steps, 0);
  EXPECT_NEAR(solver.time(), 0.1, 1e-6);
  EXPECT_NEAR(sum(solver.values("h")), 150, 1e-9);
}

TEST(Failure, AFixedStepThatBecomesUnstableIsAnError) {
  const auto action = [] { solve(quiet_burgers, {"time.dt=0.1"}); };
  EXPECT_THAT(message_of<NumericalError>(action), HasSubstr("reduce time.dt"));
}

TEST(Failure, TheStepLimitIsNoSuccess) {
  const auto action = [] { solve(dam_1d, {"time.max_steps=3"}); };
  EXPECT_THAT(message_of<NumericalError>(action), HasSubstr("before the end time"));
}

TEST(Failure, JumpsThatOverflowTheWeightsAreNeverSilent) {
  for (int exponent = 15; exponent < 45; ++exponent) {
    const double size = std::pow(10.0, exponent);
    const Names flood{
        "initial.q=0",
        "boundary={all='extrapolate', x_upper={type='inflow', q='size * sin(9 * t)'}}"};
    const auto with_size = [&](double value) {
      return scaled(solve(advection_1d, flood + Names{fmt::format("define.size={}", value)})["q"],
                    1 / value);
    };
    try {
      EXPECT_LT(max_difference(with_size(size), with_size(1)), 1e-4) << size;
    } catch (const NumericalError&) {
      EXPECT_GT(size, 1e16);
    }
  }
}

}  // namespace
}  // namespace sharpwave::test
