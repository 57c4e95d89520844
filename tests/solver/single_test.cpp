// precision = "single". Its units are tested in media/units_test.cpp.
#include <numeric>

#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

const Names in_single{"scheme.precision=single"};

double largest_mean_difference(const Fields& a, const Fields& b) {
  double worst = 0;
  for (const auto& [name, values] : a) worst = std::max(worst, mean_difference(values, b.at(name)));
  return worst;
}

TEST(SinglePrecision, DiffersFromDoubleByItsRoundOff) {
  const auto expect_close = [](const std::string& text, const Names& overrides) {
    const double difference = largest_mean_difference(
        solve(make_problem(text, overrides + in_single), {true, true}), solve(text, overrides));
    EXPECT_LT(difference, 2e-6) << text;
    EXPECT_GT(difference, 1e-10) << text;
  };
  expect_close(water_2d, {});
  expect_close(water_2d, {"material={b='0.1 * sin(2 * pi * x)', manning=0.2}"});
  expect_close(advection_1d, {"material.u=-0.75 - 0.2 * sin(2 * pi * x)"});
  expect_close(*read_bytes(source_path("problems/buckley_leverett.toml")), {});
}

TEST(SinglePrecision, KeepsALakeAtRestAtAnyAltitude) {
  for (const std::string altitude : {"0", "3812.4"}) {
    Fields lake =
        solve(dam_1d, in_single + Names{"material.b=" + altitude + " + 0.8 * sin(9 * x)",
                                        "initial={h='max(0, " + altitude + " + 0.5 - b)'}",
                                        "boundary.all=wall", "time.end=20"});
    EXPECT_LT(max_difference(lake["hu"], Values(100)), 3e-6) << altitude;
  }
}

// A steep wave falls by less than half a digit in a stage, and so does the rain rise.
TEST(SinglePrecision, LosesNoChangeThatIsBelowItsLastDigit) {
  const auto mean_rise = [](const Names& overrides, double depth) {
    const Values h = solve(dam_1d, in_single + Names{"boundary.all=wall"} + overrides)["h"];
    return std::accumulate(h.begin(), h.end(), 0.0) / static_cast<double>(h.size()) - depth;
  };
  EXPECT_NEAR(mean_rise({cells(800), "initial.h=1 + 2e-4 * sin(pi * x)", "time.end=400"}, 1), 0,
              2e-6);
  EXPECT_NEAR(mean_rise({"initial.h=1", "source.h=1e-6", "time.end=20"}, 1), 2e-5, 4e-6);
}

TEST(SinglePrecision, TakesItsUnitsFromAWaveThatIsYetToCome) {
  const std::string wave = "'exp(-((x + 0.5 - t) / 0.05)^2)'";
  const Names line{cells(200),     "grid.lower=[0]", "grid.upper=[1]",
                   "material.u=1", "time.end=1",     "boundary.all=extrapolate"};
  const auto peak = [&](const Names& overrides) {
    const Values q = solve(advection_1d, in_single + line + overrides)["q"];
    return *std::max_element(q.begin(), q.end());
  };
  EXPECT_NEAR(
      peak({"initial={q=" + wave + "}", "boundary.x_lower={type='inflow', q=" + wave + "}"}), 1,
      0.02);
  EXPECT_NEAR(peak({"initial.q=0", "event=[{time=0.5, state={q='1e-42'}}]"}), 1e-42, 1e-48);
}

TEST(SinglePrecision, SaysWhenItHasTooFewDigitsOrTooLittleRange) {
  EXPECT_THAT(
      notices_of([] { Solver(make_problem(dam_1d, in_single + Names{"initial.h=1 + 1e-6 * x"})); }),
      HasSubstr("h varies by only 2e-06 of its size"));
  EXPECT_THAT(notices_of([] {
                solve(dam_1d, in_single + Names{"initial.h=1", "source.h=1e-5", "time.end=1"});
              }),
              HasSubstr("of its size, and single precision may have lost 9e-07"));
  EXPECT_THAT(
      refusal(dam_1d, in_single + Names{"equation={name='euler'}", "initial={rho=1, u=1, p=1e-7}"}),
      HasSubstr("the heat of the gas is as little as 5e-07 of its energy"));
  EXPECT_THAT(refusal(*read_bytes(source_path("problems/buckley_leverett.toml")),
                      in_single + Names{"initial.q=1e-12 * (x < 0)"}),
              HasSubstr("beyond the range of single precision"));
}

using SingleProgram = ProgramTest;

TEST_F(SingleProgram, RestartsToTheBitAndRecordsWhatDoubleDoes) {
  write("p.toml", make_problem(eventful, in_single).resolved);
  ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "whole"}).code, 0);
  ASSERT_EQ(
      sharpwave_on_threads(2, {"run", "p.toml", "--out", "parts", "--set", "time.max_steps=7"})
          .code,
      3);
  ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "parts", "--restart"}).code, 0);
  expect_same_run("whole", "parts");

  ASSERT_EQ(
      sharpwave({"run", "p.toml", "--out", "double", "--set", "scheme.precision=double"}).code, 0);
  for (const std::string log : {"/gauges.csv", "/totals.csv"}) {
    const Fields expected = read_csv(path("double" + log));
    for (const auto& [name, values] : read_csv(path("whole" + log)))
      EXPECT_NEAR(values.back(), expected.at(name).back(), 1e-3) << name;
  }
}

TEST_F(SingleProgram, ConvergeKnowsItsFloor) {
  write("p.toml", make_problem(advection_1d, in_single).resolved);
  const Outcome coarse = sharpwave({"converge", "p.toml", "--cells", "10,20,40"});
  EXPECT_THAT(coarse.out, testing::Not(HasSubstr("round-off")));
  EXPECT_THAT(sharpwave({"converge", "p.toml", "--cells", "200,400,800"}).out,
              HasSubstr("Errors have reached round-off"));
}

TEST(SinglePrecision, AnOceanStartsNoCurrents) {
  const Names ocean{"equation.gravity=9.81",
                    "grid={lower=[0, 0], upper=[4e5, 4e5], cells=[24, 24]}",
                    "time.end=86400",
                    "material.b=-4000 + 4500 * exp(-((x - 2e5)^2 + (y - 1.7e5)^2) / 9e4^2) + 200 * "
                    "sin(x / 3e4) * cos(y / 2e4)",
                    "boundary.all=wall",
                    "scheme.precision=single"};
  const auto discharge = [&](const std::string& surface) {
    return max_difference(
        solve(water_2d, ocean + Names{"initial={surface='" + surface + "'}"})["hu"], Values(576));
  };
  EXPECT_EQ(discharge("0.3"), 0);
  EXPECT_LT(discharge("0.01 * exp(-(x^2 + y^2) / 4e4^2)") / 4000, 2e-4);
}

}  // namespace
}  // namespace sharpwave::test
