// [average] and [extremes] against exact solutions.
#include "run/folder_output.hpp"

namespace sharpwave::test {
namespace {

using Maps = FolderOutput;

double sinc(double x) { return std::sin(x) / x; }

TEST_F(Maps, TheRmsOfASineIsItsAmplitudeOverRootTwo) {
  go(travelling_sine, {"scheme={order=9, cfl=1}", "average.fields=['p']"});
  EXPECT_LT(max_difference(last("rms/p"), Values(20, M_SQRT1_2)), 5e-4);  // of cell means, 0.012
}

TEST_F(Maps, AveragesAreOfFourthOrderOverAnyWindow) {
  const double k = 4 * M_PI;
  const auto errors = [&](int n, const char* integrator) {
    go(travelling_sine, {cells(n), "time.end=0.4", std::string("scheme.integrator=") + integrator,
                         "average={fields=['p', 'energy'], from=0.03, to=0.33}"});
    const auto damping = [&](double m) { return sinc(m / (2 * n)) * sinc(0.15 * m); };
    const Values mean =
        in_cells([&](const Point& x) { return damping(k) * std::sin(k * (x[0] - 0.18)); });
    const Values energy = in_cells([&](const Point& x) {
      return 0.5 - 0.5 * damping(2 * k) * std::cos(2 * k * (x[0] - 0.18));
    });
    Values squares = last("rms/p");
    for (double& value : squares) value *= value;
    return Values{max_difference(last("mean/p"), mean), max_difference(squares, energy),
                  max_difference(last("mean/energy"), energy)};
  };
  for (const auto& [integrator, order] : {std::pair{"ssprk104", 3.9}, {"ssprk33", 2.9}}) {
    const Values coarse = errors(80, integrator);
    const Values fine = errors(160, integrator);
    for (int n = 0; n < 3; ++n) EXPECT_GT(std::log2(coarse[n] / fine[n]), order) << integrator << n;
  }
}

TEST_F(Maps, TheRmsKeepsThatOrderAtWallsIn2d) {
  const auto error = [&](int n) {
    go(sound_2d, {fmt::format("grid.cells=[{0}, {0}]", n), "material={rho=1, c=1}",
                  "initial.p=cos(pi * x) * cos(pi * y)", "average.fields=['p']"});
    const double in_time = 0.5 + 0.5 * sinc(2 * M_SQRT2 * M_PI * 0.3);
    const auto along = [&](double x) {
      return 0.5 + 0.5 * sinc(M_PI / n) * std::cos(2 * M_PI * x);
    };
    Values squares = last("rms/p");
    for (double& value : squares) value *= value;
    return max_difference(
        squares, in_cells([&](const Point& x) { return in_time * along(x[0]) * along(x[1]); }));
  };
  EXPECT_GT(std::log2(error(20) / error(40)), 3.8);
}

TEST_F(Maps, TheClassicSchemeAveragesWithSecondOrder) {
  const auto error = [&](int n) {
    go(advection_1d, {cells(n), "scheme.method=classic", "average.fields=['q']"});
    return mean_difference(last("mean/q"), in_cells([&](const Point& x) {
                             return sinc(M_PI / n) * sinc(0.375 * M_PI) *
                                    std::sin(2 * M_PI * (x[0] + 0.1875));
                           }));
  };
  EXPECT_GT(std::log2(error(100) / error(200)), 1.8);
}

TEST_F(Maps, ExtremesAndArrivalsAreThoseOfATravellingRamp) {
  // In the window p = 2 (t - x) rises by 0.4, and u with it.
  go(travelling_sine,
     {"grid={lower=[-4], upper=[4], cells=[160]}", "boundary.all=extrapolate", "time.end=0.4",
      "initial={p='-2 * x', u='-2 * x'}",
      "extremes={fields=['p'], arrival={p=0, energy={below=0.01}}, from=0.1, to=0.3}"});
  const Values x = in_cells([](const Point& centre) { return centre[0]; });
  const Values most = last("max/p");
  const Values least = last("min/p");
  const Values arrival = last("arrival/p");
  const Values calm = last("arrival/energy");
  for (int i = 60; i < 100; ++i) {
    EXPECT_NEAR(most[i], 2 * (0.3 - x[i]), 1e-12);
    EXPECT_NEAR(least[i], 2 * (0.1 - x[i]), 1e-12);
    if (x[i] < 0.3) {
      EXPECT_NEAR(arrival[i], std::max(x[i], 0.1), 1e-12);
    }
    EXPECT_EQ(std::isnan(arrival[i]), x[i] > 0.3);
    EXPECT_EQ(std::isnan(calm[i]), x[i] < 0.05 || x[i] > 0.35);
  }
  EXPECT_NEAR(calm[86], x[86] - 0.05, 0.015);  // the energy is not linear in time
}

TEST_F(Maps, ExtremesSeeTheStateBeforeAndAfterAnEvent) {
  go(advection_1d, {"initial.q=1", "extremes={fields=['q'], arrival={q={below=0}}}",
                    "event=[{time=0.2, state={q=-3}}]"});
  EXPECT_EQ(last("max/q"), Values(40, 1));
  EXPECT_EQ(last("min/q"), Values(40, -3));
  EXPECT_EQ(last("arrival/q"), Values(40, 0.2));
}

TEST_F(Maps, DryLandAndFilmsHaveNoSurfaceAndNoVelocity) {
  go(lake_with_quay, {"initial.h=max(1e-9, -b)", "extremes.fields=['surface', 'u', 'h']"});
  const Values surface = last("max/surface");
  for (const int i : {0, 9}) EXPECT_TRUE(std::isnan(surface[i]) && std::isnan(last("min/u")[i]));
  for (int i = 1; i < 9; ++i) EXPECT_NEAR(surface[i], 0, 1e-8);
  EXPECT_EQ(last("max/h")[9], 1e-9);
  go(lake_with_quay, {"initial.h=max(1e-9, -b)", "extremes={fields=['surface'], dry_depth=0}"});
  EXPECT_NEAR(last("max/surface")[9], 8, 1e-8);
}

TEST_F(Maps, AFloodArrivesWhenRitterSaysInAnyUnits) {
  for (const double unit : {1e-6, 1e6}) {
    go(dam_1d, {cells(400), fmt::format("equation.gravity={}", 1 / unit),
                fmt::format("initial.h=x < 0 ? {} : 0", unit),
                fmt::format("extremes={{fields=['u'], arrival={{h={}}}}}", unit / 9)});
    // That depth travels at the speed 1, and the front at 2.
    EXPECT_NEAR(last("arrival/h")[240], 0.2025, 0.005);
    const Values speed = last("max/u");
    EXPECT_GT(speed[280], 1.5);
    for (const double u : speed) EXPECT_FALSE(u > 2.05);
    EXPECT_TRUE(std::isnan(speed[340]));
  }
}

TEST_F(Maps, ARestartMayAddLaterExtremesButNotChangeThoseBegun) {
  write("p.toml", dam_1d + "output = { frames = 1 }\n");
  const auto until = [&](const char* end, const char* table) {
    return sharpwave({"run", "p.toml", "--out", "o", "--restart", "--set",
                      std::string("time.end=") + end, "--set", std::string("extremes=") + table});
  };
  ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "o"}).code, 0);
  EXPECT_THAT(until("0.4", "{fields=['h']}").err, HasSubstr("a restart cannot change it"));
  const Outcome added = until("0.4", "{fields=['h'], from=0.3}");
  EXPECT_EQ(added.code, 0);
  EXPECT_THAT(added.err, HasSubstr("extremes: changed from none"));
  EXPECT_EQ(until("0.5", "{fields=['h'], from=0.3, arrival={h=1.2}}").code, 2);
  EXPECT_EQ(until("0.5", "{fields=['h'], from=0.3, to=0.45}").code, 0);
}

TEST_F(Maps, AFieldMayStillBeCalledArrival) {
  go(dam_1d, {"define.arrival=2 * x", "output.fields=['arrival']"});
  EXPECT_EQ(last("arrival"), last("fields/arrival"));
}

TEST_F(Maps, BadExtremesAreRefused) {
  const std::pair<std::string, std::string> mistakes[] = {
      {"{from=1}", "needs a name"},
      {"{fields=['surfce']}", "did you mean 'surface'"},
      {"{arrival={depth=1}}", "'depth' is not a variable"},
      {"{arrival={h={above=1, below=2}}}", "either 'above' or 'below'"},
      {"{arrival=1}", "table"},
      {"{fields=['h'], from=2, to=1}", "after extremes.from"},
      {"{fields=['h'], dry_depth=-1}", "not negative"}};
  for (const auto& [table, reason] : mistakes)
    EXPECT_THAT(refusal(dam_1d, {"extremes=" + table}), HasSubstr(reason));
  EXPECT_THAT(refusal(sound_1d, {"extremes={fields=['p'], dry_depth=1}"}),
              HasSubstr("shallow_water"));
}

TEST_F(Maps, TheMeanSurfaceLeavesOutDryLand) {
  // The level rises from 0 to 1 in a basin whose bed does so from 0 to 2.
  go(dam_1d,
     {"equation.gravity=9.81", "grid={lower=[0], upper=[1], cells=[20]}", "material.b=2 * x",
      "initial={surface=0}", "boundary={x_lower={type='level', surface='t / 200'}, x_upper='wall'}",
      "time.end=200", "average.fields=['h', 'surface']"});
  const Values surface = last("mean/surface");
  EXPECT_NEAR(surface[5], (0.55 + 1) / 2, 0.01);
  EXPECT_NEAR(last("mean/h")[5], 0.45 * 0.45 / 2, 0.01);
  EXPECT_TRUE(std::isnan(surface[15]));
}

}  // namespace
}  // namespace sharpwave::test
