// Gauges against exact point values.
#include "run/folder_output.hpp"

namespace sharpwave::test {
namespace {

using GaugeValues = FolderOutput;

const std::string at_once = "time.end=1e-9";

TEST_F(GaugeValues, FollowASineAsWellAsTheStateDoes) {
  go(travelling_sine, {"scheme={order=9, cfl=1}", gauges_at({{0.5}, {0.013}})});
  for (const auto& [column, x] : {std::pair{"gauge1.p", 0.5}, {"gauge2.p", 0.013}}) {
    Values exact;
    for (const double t : gauges_["time"]) exact.push_back(std::sin(4 * M_PI * (x - t)));
    EXPECT_LT(max_difference(gauges_[column], exact), 1.5e-3);  // linear interpolation gives 0.06
  }
}

TEST_F(GaugeValues, HaveTheSchemesOrderUpToWallsAndPeriodicSides) {
  const auto places = evenly(0, 1, 98);
  for (const char* side : {"wall", "periodic"}) {
    for (const int order : {5, 7, 9}) {
      const auto error = [&](int n) {
        go(travelling_sine,
           {cells(n), at_once, fmt::format("scheme.order={}", order), gauges_at(places),
            std::string("boundary.all=") + side, "initial.p=cos(2 * pi * x + 0.7)"});
        return first_error(places, "p",
                           [](const Values& x) { return std::cos(2 * M_PI * x[0] + 0.7); });
      };
      EXPECT_GT(std::log2(error(20) / error(40)), order - 0.4) << side << order;
    }
  }
}

TEST_F(GaugeValues, DeriveFieldsFromThePointStateIn3d) {
  const std::vector<Values> places{
      {0.31, 0.52, 0.13}, {0, 1, 0.5}, {0.98, 0.25, 1}, {0.6, 0.8, 0.7}};
  const auto error = [&](int n) {
    go(gas_3d,
       {fmt::format("grid.cells=[{0}, {0}, {0}]", n), at_once, gauges_at(places),
        "boundary={all='wall'}", "define.mine=p * x", "output.fields=['mine']",
        "initial={rho='2 + sin(x + y + z)', u='cos(2 * y - z)', p='2 + sin(x - 2 * y + z)'}"});
    return first_error(places, "mine", [](const Values& x) {
      return x[0] * (2 + std::sin(x[0] - 2 * x[1] + x[2]));
    });
  };
  EXPECT_GT(std::log2(error(10) / error(20)), 4.5);
}

TEST_F(GaugeValues, KeepTheirOrderBesideAnInterface) {
  const auto places = evenly(0.4, 0.6, 41);
  const auto error = [&](int n) {
    go(travelling_sine, {cells(n), at_once, gauges_at(places), "boundary.all=wall",
                         "material={rho='x < 0.5 ? 1 : 4', c=1}",
                         "initial={p='sin((x - 0.5) * (x < 0.5 ? 3 : 9))'}"});
    return first_error(
        places, "p", [](const Values& x) { return std::sin((x[0] - 0.5) * (x[0] < 0.5 ? 3 : 9)); });
  };
  EXPECT_GT(std::log2(error(40) / error(80)), 4.5);
}

TEST_F(GaugeValues, AndAveragesShowAUniformStressInAnyMedium) {
  for (const char* modulus : {"2 + sin(7 * x)", "x < 0.512 ? 1 : 9"}) {
    go(travelling_sine,
       {"equation={name='elasticity'}", "boundary.all=wall", "time.end=0.01",
        fmt::format("material={{rho=1, K='{}'}}", modulus), "initial={strain='3 / K'}",
        "output.fields=['stress']", "average.fields=['stress']", gauges_at(evenly(0, 1, 74))});
    for (const Values& stress : {readings("stress"), last("mean/stress"), last("rms/stress")})
      EXPECT_LT(max_difference(stress, Values(stress.size(), 3)), 1e-12) << modulus;
  }
}

TEST_F(GaugeValues, AndAveragesDoNotOvershootAtShocks) {
  go(shock_tube,
     {gauges_at(evenly(0.2, 0.9, 53)), "output.fields=['p', 'u']", "average.fields=['rho', 'p']"});
  for (const auto& [field, least] : {std::pair<std::string, double>{"rho", 0.125}, {"p", 0.1}}) {
    for (const Values& values : {readings(field), last("mean/" + field), last("rms/" + field)}) {
      EXPECT_GT(smallest(values), least - 1e-9) << field;
      EXPECT_LT(largest(values), 1 + 1e-9) << field;
    }
  }
  EXPECT_LT(largest(readings("u")), 0.9275 * 1.02);  // the cells themselves reach 1.006
}

TEST_F(GaugeValues, HardlyOvershootAsAJumpLeavesTheDomain) {
  for (const char* order : {"scheme.order=5", "scheme.order=9"}) {
    go(travelling_sine, {cells(100), order, "time.end=0.9", "boundary.all=extrapolate",
                         "initial={p='x < 0.3', u='x < 0.3'}", gauges_at(evenly(0.97, 1, 13))});
    EXPECT_GT(smallest(readings("p")), -0.02) << order;
    EXPECT_NEAR(largest(readings("p")), 1, 0.02) << order;
  }
}

TEST_F(GaugeValues, StayPositiveBesideAVacuum) {
  go(shock_tube, {"initial={rho=1, u='x < 0.5 ? -3.5 : 3.5', p=0.4}", "time.end=0.1",
                  "output.fields=['p']", gauges_at(evenly(0.4, 0.6, 57))});
  EXPECT_GT(smallest(readings("rho")), 0);
  EXPECT_GT(smallest(readings("p")), 0);
  EXPECT_LT(smallest(readings("p")), 0.01);
}

TEST_F(GaugeValues, TakeNothingFromDryLand) {
  go(lake_with_quay, {gauges_at({{88}, {1}, {90}})});
  EXPECT_NEAR(gauges_["gauge1.surface"].back(), 0, 1e-14);
  EXPECT_EQ(gauges_["gauge2.h"].back(), 0);
  EXPECT_NEAR(gauges_["gauge3.h"].back(), 2, 1e-14);
}

TEST_F(GaugeValues, ReadTheLevelOfRandomLakesInAnyUnits) {
  std::mt19937 random(16);
  const auto uniform = [&] { return static_cast<double>(random()) / 4294967296.0; };
  for (int trial = 0; trial < 6; ++trial) {
    const double unit = std::pow(1e4, trial % 3 - 1);
    std::vector<Values> places(60);
    for (Values& place : places) place = {uniform(), uniform()};
    go(water_2d, {"boundary.all=wall", at_once, gauges_at(places), "output.fields=['surface']",
                  fmt::format("material.b={} * (sin({} * x * y) + (sin({} * (x + y)) > 0.5))", unit,
                              5 + 40 * uniform() * trial, 20 * uniform()),
                  fmt::format("initial={{h='max(0, {} - b)'}}", 0.3 * unit)});
    const Values depth = last("state/h");
    int wet = 0;
    for (std::size_t n = 0; n < places.size(); ++n) {
      const double h = gauges_[fmt::format("gauge{}.h", n + 1)][0];
      if (depth[static_cast<int>(27 * places[n][0]) + 27 * static_cast<int>(18 * places[n][1])] <
          1e-12 * unit) {
        EXPECT_EQ(h, 0);
        continue;
      }
      ++wet;
      EXPECT_GE(h, 0);
      EXPECT_NEAR(gauges_[fmt::format("gauge{}.surface", n + 1)][0], 0.3 * unit, 1e-13 * unit);
    }
    EXPECT_GT(wet, 0);
  }
}

TEST_F(GaugeValues, AreMirroredWithTheProblem) {
  go(dam_1d, {"initial.h=abs(x) < 0.3 ? 1 : 0", gauges_at({{-0.4}, {0.4}, {-0.333}, {0.333}})});
  EXPECT_LT(max_difference(gauges_["gauge1.h"], gauges_["gauge2.h"]), 1e-12);
  EXPECT_LT(max_difference(gauges_["gauge3.hu"], scaled(gauges_["gauge4.hu"], -1)), 1e-12);
  EXPECT_GE(smallest(readings("h")), 0);
}

}  // namespace
}  // namespace sharpwave::test
