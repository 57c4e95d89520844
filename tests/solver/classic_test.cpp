#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

TEST(Classic, ConservesWithCapacityAndHasOrderTwoWithASource) {
  const Names classic{"scheme={method='classic', limiter='van_leer'}"};
  const Names slowed{"material.capacity=3", "exact.q=sin(2 * pi * (x + 0.25 * t))"};
  EXPECT_NEAR(observed_order(advection_1d, classic + slowed, "q", 200), 2, 0.2);
  const Values h = solve(dam_1d, classic + Names{"material.capacity=x < 0 ? 2 : 1"})["h"];
  EXPECT_NEAR(sum(h) + sum({h.begin(), h.begin() + 50}), 250, 1e-11);

  const Names ring{"equation.geometry=radial", "grid.lower=[0.5]", "grid.upper=[2.5]",
                   "initial.h=1 + 0.1 * exp(-20 * (x - 1.5)^2)"};
  const auto error = [&](int n) {
    return mean_difference(solve(dam_1d, ring + classic + Names{cells(n)})["h"],
                           solve(dam_1d, ring + Names{cells(n)})["h"]);
  };
  EXPECT_GT(std::log2(error(200) / error(400)), 1.8);
}

TEST(Classic, HasOrderTwoInTwoAndThreeDimensionsUnlessSplitAsInPyClaw) {
  const std::string standing = R"toml(
    equation = { name = "acoustics" }
    material = { rho = 1, c = 1 }
    initial = { p = "cos(2 * pi * x) * rest" }
    exact = { u = "sin(2 * pi * x) * rest * sin(2 * pi * sqrt(d) * t) / sqrt(d)" }
    boundary = { all = "periodic" }
    scheme = { method = "classic" }
    time = { end = 0.6 })toml";
  const auto order = [&](int dimension, int n, const Names& more) {
    const auto error = [&](int count) {
      const Names box =
          dimension == 2
              ? Names{fmt::format("grid={{lower=[0, 0], upper=[1, 1], cells=[{0}, {0}]}}", count),
                      "define={d=2, rest='cos(2 * pi * y)'}"}
              : Names{
                    fmt::format("grid={{lower=[0, 0, 0], upper=[1, 1, 1], cells=[{0}, {0}, {0}]}}",
                                count),
                    "define={d=3, rest='cos(2 * pi * y) * cos(2 * pi * z)'}"};
      return mean_error(make_problem(standing, box + more), "u");
    };
    return std::log2(error(n) / error(2 * n));
  };
  EXPECT_GT(order(2, 40, {}), 1.9);
  EXPECT_GT(order(3, 16, {}), 1.7);
  EXPECT_NEAR(order(2, 40, {"scheme.splitting=godunov"}), 1, 0.1);
}

TEST(Classic, MakesNoNewExtremaWithAnyLimiter) {
  for (const std::string limiter : {"minmod", "van_leer", "mc", "superbee"}) {
    const Values q = solve(advection_1d, {"scheme.method=classic", "scheme.limiter=" + limiter,
                                          "initial.q=abs(x - 0.5) < 0.2"})["q"];
    EXPECT_GE(smallest(q), -1e-15) << limiter;
    EXPECT_LE(largest(q), 1 + 1e-15) << limiter;
    EXPECT_GT(largest(q), 0.99) << limiter;
  }
}

}  // namespace
}  // namespace sharpwave::test
