#include <csignal>
#include <nlohmann/json.hpp>

#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

using Json = nlohmann::json;

class Converge : public ProgramTest {
 protected:
  Converge() { write("p.toml", advection_1d + "scheme = { cfl = 0.3 }\n"); }

  Json rows(const Names& options) const {
    const Outcome outcome = sharpwave(Names{"converge", "p.toml", "--json"} + options);
    EXPECT_EQ(outcome.code, 0) << outcome.err;
    return Json::parse(outcome.out)["rows"];
  }

  static double l1(const Json& row, const char* kind = "errors") {
    return row[kind]["q"]["L1"].get<double>();
  }
};

TEST_F(Converge, GivesTheThreeNorms) {
  const Json errors = rows({"--cells", "10", "--set", "grid.upper=[4]", "--set", "initial.q=0",
                            "--set", "exact.q=x < 2 ? 3 : 0"})[0]["errors"]["q"];
  EXPECT_DOUBLE_EQ(errors["L1"].get<double>(), 6);
  EXPECT_DOUBLE_EQ(errors["L2"].get<double>(), std::sqrt(18));
  EXPECT_DOUBLE_EQ(errors["max"].get<double>(), 3);
}

TEST_F(Converge, EveryKindOfReferenceGivesTheSameErrors) {
  const double error = l1(rows({"--cells", "20,40"})[1]);
  ASSERT_EQ(sharpwave({"run", "p.toml", "--set", "grid.cells=[160]", "--set", "output.frames=1",
                       "--out", "fine"})
                .code,
            0);
  for (const char* reference : {"160", "173", "fine/frame_0001.h5"}) {
    EXPECT_NEAR(l1(rows({"--cells", "20,40", "--reference", reference})[1]), error, 0.005 * error)
        << reference;
  }
  const Json successive = rows({"--cells", "30,40,80,100", "--reference", "successive"});
  ASSERT_EQ(successive.size(), 3U);
  EXPECT_NEAR(l1(successive[1]), error * 31 / 32, 0.01 * error);
  EXPECT_NEAR(l1(successive[1], "orders"), 5, 0.15);
  EXPECT_NEAR(l1(successive[2], "orders"), 5, 0.15);
}

TEST_F(Converge, KeepsTheProportionsOfA2dGridAndScalesAFixedStep) {
  write("p.toml", water_2d);
  const Json found = rows({"--cells", "9,18x12,27", "--set", "time.dt=0.025"});
  EXPECT_EQ(found[0]["cells"], Json({9, 6}));
  EXPECT_EQ(found[0]["steps"], 2);
  EXPECT_EQ(found[1]["steps"], 4);
}

TEST_F(Converge, SaysWhatLimitsTheOrder) {
  EXPECT_TRUE(rows({"--cells", "20,40,80"})[2]["limited_by"].empty());
  const Names long_steps{"--cells", "200,400,800", "--set", "scheme.cfl=2.45"};
  EXPECT_EQ(rows(long_steps)[2]["limited_by"]["q"], "time error");
  EXPECT_NEAR(l1(rows(long_steps + Names{"--shrink-step"})[2], "orders"), 5, 0.1);
  const Names faint{"--cells", "100,200",
                    "--set",   "initial.q=1 + 1e-9 * sin(2 * pi * x)",
                    "--set",   "exact.q=1 + 1e-9 * sin(2 * pi * (x + 0.75 * t))"};
  EXPECT_THAT(sharpwave(Names{"converge", "p.toml"} + faint).out,
              HasSubstr("limited by round-off"));
}

TEST_F(Converge, SetsSchemesSideBySideInCsv) {
  const Outcome outcome = sharpwave(
      {"converge", "--cells", "20,40", "p.toml", "--schemes", "wave,MC", "--csv", "--out", "s"});
  EXPECT_THAT(outcome.out,
              testing::ContainsRegex("^scheme,cells.*\nWENO5 wave,40,q,.*\nclassic mc,40,q,"));
  EXPECT_EQ(contents(path("s/study.csv")), outcome.out);
}

TEST_F(Converge, KeepsFinishedRowsWhenInterrupted) {
  const pid_t process = start(
      program() + Names{"converge", "p.toml", "--cells", "20,200000", "--json", "--out", "s"});
  await("s/study.json");
  kill(process, SIGTERM);
  const Outcome outcome = wait_for(process);
  EXPECT_EQ(outcome.code, 5);
  EXPECT_EQ(Json::parse(outcome.out)["complete"], false);
  EXPECT_EQ(Json::parse(outcome.out)["rows"].size(), 1U);
  EXPECT_EQ(contents(path("s/study.json")), outcome.out);
}

TEST_F(Converge, RefusesWhatWouldMislead) {
  ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "o"}).code, 0);
  const std::pair<Names, std::string> mistakes[] = {
      {{"--cells", "40,20"}, "finer"},
      {{"--cells", "20,4o"}, "not a 1D grid"},
      {{"--cells", "20", "--reference", "successive"}, "at least two"},
      {{"--cells", "20", "--reference", "20"}, "finer"},
      {{"--cells", "20", "--reference", "o/frame_0005.h5"}, "t = 0.25"},
      {{"--cells", "80", "--reference", "o/frame_0010.h5"}, "coarser"},
      {{"--cells", "20", "--schemes", "vanleer"}, "did you mean 'van_leer'"}};
  for (const auto& [options, reason] : mistakes) {
    const Outcome outcome = sharpwave(Names{"converge", "p.toml"} + options);
    EXPECT_EQ(outcome.code, 2) << reason;
    EXPECT_THAT(outcome.err, HasSubstr(reason));
  }
}

}  // namespace
}  // namespace sharpwave::test
