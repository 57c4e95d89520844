// The default solver keeps plane shocks plane, and contacts and shear layers sharp.
#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

/// A duct along s, with a ripple of 0.1% in the density.
const std::string duct = R"toml(
equation = { name = "euler" }
grid = { lower = [0, 0], upper = [200, 12], cells = [200, 12] }
define = { s = "x", ripple = "1 + 1e-3 * sin(1e3 * x * y)", flow = "s < 5 ? 4.8611 : 0" }
initial = { rho = "s < 5 ? 7.3756 : 1.4 * ripple", u = "flow", p = "s < 5 ? 41.8333 : 1" }
boundary = { all = "wall", x_lower = { type = "inflow", rho = 7.3756, u = 4.8611, p = 41.8333 } }
time = { end = 30 })toml";

double sideways_speed(const Names& overrides, const std::string& momentum) {
  Fields q = solve(duct, overrides);
  double fastest = 0;
  for (std::size_t n = 0; n < q["rho"].size(); ++n)
    fastest = std::max(fastest, std::abs(q[momentum][n] / q["rho"][n]));
  return fastest;
}

TEST(PlaneShock, AtMachSixStaysPlane) {
  EXPECT_LT(sideways_speed({}, "rho_v"), 1e-3);
  EXPECT_LT(sideways_speed({"scheme.method=classic"}, "rho_v"), 1e-3);
  EXPECT_GT(sideways_speed({"equation.solver=roe"}, "rho_v"), 0.1);  // the carbuncle
}

TEST(ExperimentPlaneShock, AlongZStaysPlane) {
  const Names along_z{
      "grid={lower=[0, 0, 0], upper=[8, 4, 150], cells=[8, 4, 150]}",
      "define.s=z",
      "initial.u=0",
      "initial.w=flow",
      "time.end=22",
      "boundary={all='wall', z_lower={type='inflow', rho=7.3756, w=4.8611, p=41.8333}}"};
  EXPECT_LT(sideways_speed(along_z, "rho_u"), 1e-3);
}

TEST(ExperimentPlaneShock, ThatAWallReflectsStaysPlane) {
  EXPECT_LT(sideways_speed({"grid={lower=[0, 0], upper=[100, 25], cells=[100, 25]}", "time.end=40",
                            "initial={rho='1.4 * ripple', u=10, p=1}",
                            "boundary.x_lower={type='inflow', rho=1.4, u=10, p=1}"},
                           "rho_v"),
            2e-3);
}

TEST(PlaneShock, TheCureLeavesAContactAndAShearLayerSharp) {
  const Names layers{"grid={lower=[0, 0], upper=[16, 12], cells=[16, 12]}",
                     "boundary={all='periodic'}",
                     "initial={rho='y < 6 ? 10 : 1', u='y < 6 ? 3 : -3', p=1}", "time.end=4"};
  Solver solver(make_problem(duct, layers));
  const Fields before = state_of(solver);
  solver.advance_to(4);  // before the sheet's own instability has raised the round-off
  EXPECT_LT(max_difference(state_of(solver), before), 1e-10);
}

TEST(SlowShock, LeavesRipplesBelowOnePercent) {
  const Values rho =
      solve(duct, {"grid={lower=[0], upper=[1], cells=[200]}", "define={}", "time.end=2",
                   "initial={rho='x < 0.5 ? 3.86 : 1', u='x < 0.5 ? -0.81 : -3.44', "
                   "p='x < 0.5 ? 10.33 : 1'}",
                   "boundary={all='extrapolate'}"})["rho"];
  const Values behind(rho.begin(), rho.begin() + 138);
  EXPECT_LT(largest(behind) - smallest(behind), 0.01 * 3.86);
}

TEST(SlowShock, ThatStandsStaysPlaneAnywhereInItsCell) {
  for (const std::string place : {"0.3", "0.7", "0.8", "0.9"}) {
    const Names standing{
        "grid={lower=[0, 0], upper=[30, 12], cells=[30, 12]}",
        "time.end=150",
        "define.flow=x < 15 ? 0 : x < 16 ? " + place + " : 1",
        "define.r=1 + flow * (216 / 41 - 1)",
        "initial={sampling='center', rho='1.4 * r * ripple', u='6 / r', p='1 + flow * 245 / 6'}",
        "boundary={all='periodic', x_lower={type='inflow', rho=1.4, u=6, p=1}, "
        "x_upper={type='outlet', p='251 / 6'}}"};
    EXPECT_LT(sideways_speed(standing, "rho_v"), 1e-4) << place;
  }
}

}  // namespace
}  // namespace sharpwave::test
