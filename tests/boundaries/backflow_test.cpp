// Open sides neither dam a flow nor feed one.
#include "boundaries/sides.hpp"

namespace sharpwave::test {
namespace {

TEST(OpenSide, ARiverDrainsThePondAtItsEnd) {
  for (const std::string level : {"1", "2"}) {
    const Names river{
        "grid={lower=[0], upper=[500], cells=[50]}",     "time.end=6000",
        "material={b='0.02 * (500 - x)', manning=0.03}", "initial={surface=" + level + "}",
        at_lower("{type='discharge', discharge=2}"),     at_upper("extrapolate")};
    EXPECT_NEAR(solve(channel, river)["h"].back(), std::pow(2 * 0.03 / std::sqrt(0.02), 0.6), 1e-3);
  }
}

TEST(OpenSide, ARiverLeavesAtItsNormalDepthBesideAnInlet) {
  const Names river{"grid={lower=[0], upper=[500], cells=[50]}",
                    "time.end=6000",
                    "material={b='0.002 * (500 - x)', manning=0.03}",
                    "initial={h=3}",
                    "source.h=exp(-((x - 420) / 30)^2) / (30 * sqrt(pi))",
                    at_lower("{type='discharge', discharge=1}"),
                    at_upper("extrapolate")};
  EXPECT_NEAR(solve(channel, river)["h"].back(), std::pow(2 * 0.03 / std::sqrt(0.002), 0.6), 2e-3);
}

TEST(OpenSide, ADischargeInAListIsExact) {
  const Names listed{"material.b=-0.05 * x", "initial.h=0.1", "time.end=20",
                     at_lower("[{where='t > 5', type='discharge', discharge=0}, 'wall']")};
  EXPECT_NEAR(sum(solve(channel, listed)["h"]), 20, 1e-12);
  const Names inlet{"grid={lower=[0, 0], upper=[10, 10], cells=[10, 10]}", "initial.h=0",
                    "time.end=2",
                    "boundary.y_upper=[{where='x < 3', type='discharge', discharge=0.5}, 'wall']"};
  EXPECT_NEAR(sum(solve(channel, inlet)["h"]), 3, 1e-12);
}

const std::string drifting_vortex = R"toml(
grid = { lower = [0, -5], upper = [10, 5], cells = [24, 24] }
define = { swirl = "0.4 * exp((1 - (x - 5)^2 - y^2) / 2)", heat = "1 - 0.2 * swirl^2" }
initial = { u = "0.1 - y * swirl", v = "(x - 5) * swirl" }
boundary = { all = "periodic" }
time = { end = 300 })toml";

TEST(OpenSide, AVortexLeavesAUniformStream) {
  const Names gas{"equation.name=euler", "initial.rho=heat^2.5", "initial.p=heat^3.5 / 1.4",
                  at_lower("{type='incident', rho=1, u=0.1, v=0, p='1 / 1.4'}"),
                  at_upper("{type='outlet', p='1 / 1.4'}")};
  EXPECT_LT(farthest_from(solve(drifting_vortex, gas)["rho_u"], 0.1), 1e-4);
  const Names water{"equation={name='shallow_water', gravity=1}", "initial.h=1 - swirl^2 / 2",
                    at_lower("{type='incident', h=1, u=0.1, v=0}"),
                    at_upper("{type='level', surface=1}")};
  EXPECT_LT(farthest_from(solve(drifting_vortex, water)["hu"], 0.1), 1e-4);
}

TEST(OpenSide, GasThatFlowsBackHasTheDensityBehindItsShock) {
  const Names pressed{"equation.name=euler", "initial={rho=1, p=1}", "time.end=60",
                      at_lower("{type='outlet', p=2}")};
  const Names in_2d{"grid={lower=[0, 0], upper=[200, 3], cells=[200, 3]}"};
  for (const Names& overrides : {pressed, pressed + in_2d})
    EXPECT_NEAR(solve(channel, overrides)["rho"][5], 13.0 / 8, 1e-3);
}

}  // namespace
}  // namespace sharpwave::test
