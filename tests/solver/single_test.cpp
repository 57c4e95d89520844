// precision = "single". Its units are tested in media/units_test.cpp.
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

TEST(SinglePrecision, SaysWhenItHasTooFewDigitsOrTooLittleRange) {
  EXPECT_THAT(
      notices_of([] { Solver(make_problem(dam_1d, in_single + Names{"initial.h=1 + 1e-6 * x"})); }),
      HasSubstr("h varies by only 2e-06 of its size"));
  EXPECT_THAT(refusal(*read_bytes(source_path("problems/buckley_leverett.toml")),
                      in_single + Names{"initial.q=1e-20 * (x < 0)"}),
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

}  // namespace
}  // namespace sharpwave::test
