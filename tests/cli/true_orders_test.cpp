// That no order or label of a study misleads.
#include <nlohmann/json.hpp>

#include "run/folder_output.hpp"

namespace sharpwave::test {
namespace {

class TrueOrders : public ProgramTest {
 protected:
  /// The last row of a study.
  nlohmann::json study(const std::string& text, const Names& overrides, const Names& options) {
    write("p.toml", make_problem(text, overrides).resolved);
    const Outcome outcome = sharpwave(Names{"converge", "p.toml", "--json"} + options);
    EXPECT_EQ(outcome.code, 0) << outcome.err;
    advice_ = outcome.err;
    return nlohmann::json::parse(outcome.out)["rows"].back();
  }

  static double order(const nlohmann::json& row, const char* variable) {
    return row["orders"][variable]["L1"].get<double>();
  }

  std::string advice_;
};

TEST_F(TrueOrders, AllowForANearReferenceAndGiveNoneForTheMaxNormAtAShock) {
  write("fine.toml", make_problem(shock_tube, {cells(800), "output.frames=1"}).resolved);
  ASSERT_EQ(sharpwave({"run", "fine.toml", "--out", "fine"}).code, 0);
  for (const char* reference : {"800", "fine/frame_0001.h5"}) {
    auto row = study(shock_tube, {}, {"--cells", "200,400", "--reference", reference});
    EXPECT_NEAR(order(row, "rho"), 0.9, 0.1);
    EXPECT_EQ(row["limited_by"]["rho"], "reference");
    EXPECT_TRUE(row["orders"]["rho"]["max"].is_null());
    EXPECT_EQ(row["notes"]["rho"]["max"], "jump");
    EXPECT_EQ(row["notes"]["rho"]["L2"], "jump");
    EXPECT_THAT(advice_, HasSubstr("max norm has no order"));
  }
}

TEST_F(TrueOrders, AreLeftOutWhereTheGridsCannotTell) {
  const std::pair<Names, std::string> studies[] = {
      {{"--cells", "100,200", "--reference", "220"}, "reference"},
      {{"--cells", "100,200", "--reference", "400", "--schemes", "minmod"}, "reference"},
      {{"--cells", "100,105", "--reference", "800"}, "close grids"}};
  for (const auto& [options, note] : studies) {
    auto row = study(shock_tube, {}, options);
    EXPECT_TRUE(row["orders"]["rho"]["L1"].is_null()) << note;
    EXPECT_EQ(row["notes"]["rho"]["L1"], note);
  }
}

TEST_F(TrueOrders, DoNotDependOnUnits) {
  const Names grids{"--cells", "50,100,200"};
  auto row = study(shock_tube, {"initial.rho=x < 0.5 ? 1e-14 : 1.25e-15", "time.end=2e-8"}, grids);
  EXPECT_TRUE(row["limited_by"].empty());
  EXPECT_NEAR(order(row, "rho"), order(study(shock_tube, {}, grids), "rho"), 1e-6);
}

// Water that did not move at all would be held still, and have no noise.
TEST_F(TrueOrders, KnowNoiseInAnyUnitsAndUnderAnOffset) {
  for (const char* gravity : {"equation.gravity=1", "equation.gravity=1e16"}) {
    auto row = study(
        dam_1d,
        {gravity, "material.b=0.3 * sin(3 * x)", "initial={h='1 - b', hu=1e-40}", "exact.hu=0",
         gravity == std::string("equation.gravity=1") ? "time.end=1" : "time.end=1e-8"},
        {"--cells", "40,80"});
    EXPECT_EQ(row["limited_by"]["hu"], "round-off") << gravity;
    EXPECT_TRUE(row["orders"]["hu"]["L1"].is_null());
  }
  auto row = study(advection_1d,
                   {"scheme.cfl=0.3", "initial.q=2e5 + sin(2 * pi * x)",
                    "exact.q=2e5 + sin(2 * pi * (x + 0.75 * t))"},
                   {"--cells", "100,200"});
  EXPECT_TRUE(row["limited_by"].empty());
  EXPECT_NEAR(order(row, "q"), 5, 0.1);
}

TEST_F(TrueOrders, FollowTheAxesThatAreRefined) {
  const Names plane{"material={rho=1, c=1}", "boundary.all=periodic", "scheme.cfl=0.5",
                    "initial={p='sin(2 * pi * x)', u='sin(2 * pi * x)'}",
                    "exact={p='sin(2 * pi * (x - t))', v=0}"};
  auto row = study(sound_2d, plane, {"--cells", "20x5,40x5"});
  EXPECT_NEAR(order(row, "p"), 5, 0.2);
  EXPECT_TRUE(row["limited_by"].empty());  // though v is zero
  EXPECT_EQ(row["notes"]["v"]["L1"], "no error");
  EXPECT_EQ(study(sound_2d, plane, {"--cells", "20x5,40x6"})["notes"]["p"]["L1"], "uneven axes");
  // The cells in y set a fixed step, which then does not shrink.
  row = study(sound_2d, plane + Names{"grid.cells=[400, 5]", "time.dt=0.005", "scheme.order=9"},
              {"--cells", "60x5,120x5"});
  EXPECT_EQ(row["limited_by"]["p"], "time error");
}

TEST_F(TrueOrders, SayWhenErrorsDoNotFall) {
  auto row = study(advection_1d, {"exact.q=sin(2 * pi * x)"}, {"--cells", "20,40"});
  EXPECT_EQ(row["notes"]["q"]["L1"], "not falling");
  EXPECT_TRUE(row["limited_by"].empty());
}

TEST_F(TrueOrders, BlameCellAveragingForANonlinearField) {
  auto row = study(travelling_sine,
                   {"output.fields=['energy']",
                    "exact={p='sin(4 * pi * (x - t))', energy='sin(4 * pi * (x - t))^2'}"},
                   {"--cells", "80,160"});
  EXPECT_EQ(row["limited_by"]["energy"], "cell averaging");
  EXPECT_GT(order(row, "p"), 4);
  EXPECT_GT(row["orders"]["p"]["max"].get<double>(), 4);
}

}  // namespace
}  // namespace sharpwave::test
