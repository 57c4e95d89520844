#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

FOR_EACH_FORM(Boundaries);

/// The cells of `box` in a field with rows of length nx.
Values part(const Values& values, int nx, const Box& box) {
  Values result;
  for_cells(box, [&](const Index3& cell) { result.push_back(values[cell[0] + nx * cell[1]]); });
  return result;
}

TEST_P(Boundaries, AWallOnEachSideEqualsTheMirroredProblem) {
  const std::string doubled = R"toml(
    equation = { name = "shallow_water", gravity = 1 }
    grid = { lower = [-1, -1], upper = [1, 1], cells = [16, 32] }
    define = { hump = "exp(-9 * ((abs(x) - 0.3)^2 + (abs(y) - 0.2)^2))" }
    material = { b = "0.2 * abs(x) + 0.1 * abs(y)" }
    initial = { h = "1 + 0.3 * hump", hu = "x * hump", hv = "-y * hump" }
    boundary = { all = "extrapolate" }
    time = { end = 0.4, dt = 0.04 })toml";
  const std::pair<Names, Box> halves[] = {
      {{"boundary.x_lower=wall", "grid.lower=[0, -1]", "grid.cells=[8, 32]"},
       {{8, 0, 0}, {16, 32, 1}}},
      {{"boundary.x_upper=wall", "grid.upper=[0, 1]", "grid.cells=[8, 32]"},
       {{0, 0, 0}, {8, 32, 1}}},
      {{"boundary.y_lower=wall", "grid.lower=[-1, 0]", "grid.cells=[16, 16]"},
       {{0, 16, 0}, {16, 32, 1}}},
      {{"boundary.y_upper=wall", "grid.upper=[1, 0]", "grid.cells=[16, 16]"},
       {{0, 0, 0}, {16, 16, 1}}}};
  const Fields whole = solve(doubled, chosen());
  for (const auto& [overrides, box] : halves) {
    for (const auto& [name, values] : solve(doubled, chosen() + overrides)) {
      EXPECT_LT(max_difference(values, part(whole.at(name), 16, box)), 1e-13) << overrides[0];
    }
  }
}

TEST(Inflow, IsFourthOrderInTime) {
  const auto with_step = [](double dt) {
    return solve(advection_1d,
                 {"material.u=1", "grid.upper=[4]", cells(20), "time.end=2",
                  fmt::format("time.dt={}", dt), "initial.q=sin(-x)",
                  "boundary={all='extrapolate', x_lower={type='inflow', q='sin(t - x)'}}"})["q"];
  };
  const Values reference = with_step(0.002);
  EXPECT_GT(std::log2(mean_difference(with_step(0.05), reference) /
                      mean_difference(with_step(0.025), reference)),
            3.8);
}

TEST(Inflow, FormulasOfPositionKeepOrderFive) {
  const Names exact_ghosts{"boundary.all={type='inflow', q='sin(2 * pi * (x + 0.75 * t))'}",
                           "scheme.cfl=0.2"};
  EXPECT_GT(observed_order(advection_1d, exact_ghosts, "q", 40), 4.7);
}

TEST(Inflow, VariesAlongTheSide) {
  const std::string sheet = R"toml(
    equation = { name = "advection" }
    grid = { lower = [0, 0], upper = [1, 1], cells = [13, 20] }
    material = { u = 0, v = -1 }
    initial = { q = 0 }
    exact = { q = "x^2" }
    boundary = { all = "extrapolate", y_upper = { type = "inflow", q = "x^2" } }
    time = { end = 4 })toml";
  EXPECT_LT(mean_error(make_problem(sheet), "q"), 1e-7);
}

TEST(MovingWall, RadiatesTheWaveOfItsVelocity) {
  // A piston with velocity V(t) sends out p = ±Z V(t - distance / c); here Z = 1 and c = 1/2.
  const Names piston{"initial={p=0}", "time.end=3", cells(400), "boundary.all=extrapolate"};
  const std::string wall = "={type='moving_wall', velocity='sin(t)^4'}";
  EXPECT_LT(mean_error(make_problem(sound_1d,
                                    piston + Names{"boundary.x_lower" + wall,
                                                   "exact={p='sin(max(0, t - 2 * (x + 1)))^4'}"}),
                       "p"),
            1e-4);
  EXPECT_LT(mean_error(make_problem(sound_1d,
                                    piston + Names{"boundary.x_upper" + wall,
                                                   "exact={p='-sin(max(0, t - 2 * (1 - x)))^4'}"}),
                       "p"),
            1e-4);
}

TEST(MovingWall, MovesARodAndWaterAtItsOwnVelocity) {
  const std::string wall = "boundary.x_lower={type='moving_wall', velocity=0.1}";
  Fields water = solve(dam_1d, {"initial.h=2", wall});
  EXPECT_NEAR(water["hu"][3] / water["h"][3], 0.1, 1e-3);
  Fields rod = solve(dam_1d, {"equation={name='elasticity'}", "material={rho=3, K=12}",
                              "initial={strain=0}", wall});
  EXPECT_NEAR(rod["momentum"][3] / 3, 0.1, 1e-3);
}

TEST_P(Boundaries, AnIncidentWaveEntersWhileAnotherLeaves) {
  const Names crossing{
      "define.right=sin(max(0, t - 2 * (x + 1)))^4", "define.left=exp(-60 * (x + 0.5 * t + 0.3)^2)",
      "boundary={x_upper='extrapolate', x_lower={type='incident', p='right', u='right'}}",
      "time.end=3", cells(200)};
  // `component` mixes the two waves where it meets the ghost cells. A reflection would leave 0.1.
  EXPECT_LT(mean_error(make_problem(sound_1d, chosen() + crossing), "p"),
            GetParam() == "component" ? 4e-4 : 2e-5);
}

TEST(NarrowGrid, GivesTheOneDimensionalAnswerOrARefusal) {
  const Names fixed{"time.dt=0.01"};
  const Values line = solve(dam_1d, fixed)["h"];
  const Names strip = fixed + Names{"grid={lower=[-1, 0], upper=[1, 9], cells=[100, 1]}"};
  EXPECT_LT(max_difference(solve(dam_1d, strip)["h"], line), 1e-13);
  const Names across{"grid={lower=[0, -1], upper=[9, 1], cells=[2, 100]}",
                     "initial.h=y < 0 ? 2 : 1", "boundary.x_lower=periodic",
                     "boundary.x_upper=periodic"};
  EXPECT_LT(
      max_difference(part(solve(dam_1d, fixed + across)["h"], 2, {{1, 0, 0}, {2, 100, 1}}), line),
      1e-13);
  EXPECT_THAT(refusal(dam_1d, strip + Names{"boundary.y_lower=wall"}), HasSubstr("only 1 in y"));
}

}  // namespace
}  // namespace sharpwave::test
