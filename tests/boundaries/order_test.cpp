// Driven sides keep the order of the scheme on smooth linear problems.
#include "boundaries/sides.hpp"

namespace sharpwave::test {
namespace {

/// A wave of pressure `signal` enters at the distance s from a side, where Z = 6 and c = 2.
const std::string driven_line = R"toml(
equation = { name = "acoustics" }
grid = { lower = [0], upper = [1], cells = [40] }
material = { rho = 3, c = 2 }
initial = { p = 0 }
boundary = { all = "wall" }
time = { end = 0.4 }
exact = { p = "wave" }
[define]
s = "x"
n = 1
signal = "t < 0.3 ? sin(pi * t / 0.3)^8 : 0"
wave = "t > s / 2 && t - s / 2 < 0.3 ? sin(pi * (t - s / 2) / 0.3)^8 : 0"
)toml";

const Names from_above{"define.s=1 - x", "define.n=-1"};

void expect_fourth_order(const Names& overrides, const Names& sides, const std::string& variable) {
  for (const std::string& side : sides) {
    EXPECT_GT(observed_order(driven_line, overrides + Names{at_lower(side)}, variable, 150), 3.9)
        << side;
    EXPECT_GT(
        observed_order(driven_line, overrides + from_above + Names{at_upper(side)}, variable, 150),
        3.9)
        << side;
  }
}

TEST(DrivenSide, IsFourthOrderForSound) {
  const Names sides{"{type='inflow', p='signal'}",
                    "{type='inflow', u='n * signal / 6'}",
                    "{type='inflow', p='signal', u='n * signal / 6'}",
                    "{type='incident', p='signal', u='n * signal / 6'}",
                    "{type='incident', p='2 * signal', u=0}",
                    "{type='moving_wall', velocity='n * signal / 6'}",
                    "{type='inflow', p='wave'}"};
  expect_fourth_order({}, sides, "p");
  expect_fourth_order({"material={rho=1.5, c=4, capacity=2}"}, {sides[0], sides[3]}, "p");
}

TEST(DrivenSide, IsFourthOrderForALinearSolid) {
  expect_fourth_order(
      {"equation.name=elasticity", "material={rho=3, K=12}", "initial={strain=0}",
       "exact={strain='-wave / 12'}"},
      {"{type='inflow', strain='-signal / 12'}", "{type='inflow', momentum='n * signal / 2'}",
       "{type='incident', strain='-signal / 12', momentum='n * signal / 2'}",
       "{type='moving_wall', velocity='n * signal / 6'}"},
      "strain");
}

TEST(DrivenSide, IsFourthOrderForAdvection) {
  expect_fourth_order({"equation.name=advection", "material={u='2 * n'}", "initial={q=0}",
                       "exact={q='wave'}", "boundary.all=extrapolate"},
                      {"{type='inflow', q='signal'}", "{type='inflow', q='wave'}"}, "q");
}

TEST(DrivenSide, ReflectsAtThatOrderAndWithEachScheme) {
  const Names standing{"define.wave=cos(5 * x + 1) * cos(10 * t)", "initial={p='wave'}",
                       at_lower("{type='inflow', p='cos(1) * cos(10 * t)'}"),
                       at_upper("{type='moving_wall', velocity='sin(6) * sin(10 * t) / 6'}")};
  const std::pair<const char*, double> schemes[] = {{"scheme={}", 3.85},
                                                    {"scheme={order=7}", 3.9},
                                                    {"scheme={order=9}", 3.9},
                                                    {"scheme={integrator='ssprk33'}", 2.9},
                                                    {"scheme={method='classic'}", 1.8}};
  for (const auto& [scheme, order] : schemes)
    EXPECT_GT(observed_order(driven_line, standing + Names{scheme}, "p", 320), order) << scheme;
}

TEST(DrivenSide, IsFourthOrderForAFlowThatCrossesItObliquely) {
  const auto error = [](int n) {
    return mean_error(
        make_problem(advection_1d,
                     {fmt::format("grid={{lower=[0, 0], upper=[1, 2], cells=[{}, {}]}}", n, 2 * n),
                      "material={u=0.5, v=-1}", "time.end=0.4",
                      "define.wave=sin(2 * pi * (x - 0.5 * t)) * exp(-12 * (y + t - 2.1)^2)",
                      "initial.q=wave", "exact.q=wave", "boundary.y_lower=extrapolate",
                      "boundary.y_upper={type='inflow', q='sin(2 * pi * (x - 0.5 * t)) * "
                      "exp(-12 * (t - 0.1)^2)'}"}),
        "q");
  };
  EXPECT_GT(std::log2(error(24) / error(48)), 3.8);
}

TEST(DrivenSide, IsSecondOrderWhereTheWaveIsNotPlane) {
  for (const char* side : {"{type='inflow', p='wave'}",
                           "{type='moving_wall', velocity='sin(3 * x + 1) * cos(4 * y) * "
                           "sin(10 * t) / 10'}"}) {
    const auto error = [&](int n) {
      return mean_error(
          make_problem(
              driven_line,
              {fmt::format("grid={{lower=[0, 0], upper=[1, 'pi / 4'], cells=[{0}, {0}]}}", n),
               "define.wave=cos(3 * x + 1) * cos(4 * y) * cos(10 * t)", "initial.p=wave",
               at_lower(side), at_upper(side)}),
          "p");
    };
    EXPECT_GT(std::log2(error(32) / error(64)), 1.7) << side;
  }
}

TEST(DrivenSide, NeitherForeseesNorOvershootsAJump) {
  Solver solver(make_problem(driven_line, {at_lower("{type='inflow', p='t > 0.1'}")}));
  solver.advance_to(0.0999);
  EXPECT_EQ(farthest_from(solver.values("p"), 0), 0);
  solver.advance_to(0.4);
  EXPECT_LT(largest(solver.values("p")), 1.005);
  EXPECT_NEAR(sum(solver.values("p")) / 40, 2 * 0.3, 0.005);
}

TEST(DrivenSide, AddsNoEnergyToARandomMediumOnceItIsQuiet) {
  for (int seed = 0; seed < 12; ++seed) {
    const bool is_solid = seed % 2 == 1;
    const std::string side = fmt::format("boundary.all={{type='inflow', {}='t < 0.1 ? t^2 : 0'}}",
                                         is_solid ? "strain" : "p");
    const Problem problem = random_medium(seed, is_solid ? "elasticity" : "acoustics", 1 + seed / 8,
                                          {side, stable_schemes[seed % 3], "time.end=100"});
    Solver solver(problem);
    solver.advance_to(0.1001);
    const double energy = sound_energy(solver);
    for (int step = 0; step < 150 && solver.time() < 100; ++step) solver.step(100);
    EXPECT_LT(sound_energy(solver), 1.02 * energy) << seed;
  }
}

}  // namespace
}  // namespace sharpwave::test
