// A gas in a potential.
#include "boundaries/sides.hpp"

namespace sharpwave::test {
namespace {

const std::string isothermal = R"toml(
equation = { name = "euler" }
grid = { lower = [0], upper = [3], cells = [24] }
define = { phi = "x", pulse = 0 }
material = { potential = "phi" }
initial = { rho = "exp(-phi)", p = "exp(-phi) * (1 + pulse * exp(-10 * (x - 1.5)^2))" }
boundary = { all = "wall" }
time = { end = 20 })toml";

/// Σ E + ρφ
double total_energy(Solver& solver) {
  const HostField q = solver.state();
  double total = 0;
  for_cells(q.block, [&](const Index3& cell) {
    total += q(q.layout.components - 1, cell) + q(0, cell) * solver.material()(0, cell);
  });
  return total;
}

TEST(Potential, HoldsAtmospheresAtRestToRoundOff) {
  for (const std::string layers :
       {"define.pulse=0", "initial={rho='(1 - phi / 3.5)^2.5', p='(1 - phi / 3.5)^3.5'}",
        "initial={rho='(1 - phi / 6)^5', p='(1 - phi / 6)^6'}"}) {
    for (const std::string other : {"define.pulse=0", "boundary.all=extrapolate",
                                    "define.phi=x + 0.3 * sin(3 * x)", "grid.cells=[8]"})
      EXPECT_LT(farthest_from(solve(isothermal, {layers, other})["rho_u"], 0), 1e-13)
          << layers << other;
  }
}

TEST(Potential, ConservesTheTotalEnergyThroughShocks) {
  Solver solver(make_problem(isothermal, {"define.pulse=50", "time.end=5"}));
  const double before = total_energy(solver);
  solver.advance_to(5);
  EXPECT_NEAR(total_energy(solver) / before, 1, 1e-14);
}

TEST(Potential, ConvergesToGravityAsASource) {
  const auto difference = [](int count) {
    const Names pulse{"define.pulse=0.1", "time.end=0.5", cells(count)};
    const Names forced{"material={}", "source={rho_u='-rho', energy='-rho_u'}"};
    return mean_difference(solve(isothermal, pulse)["rho_u"],
                           solve(isothermal, pulse + forced)["rho_u"]);
  };
  EXPECT_GT(difference(100) / difference(200), 3.7);
}

TEST(Potential, LetsAPulseLeaveThroughAnOpenTop) {
  const Names open{at_upper("extrapolate"), "define.pulse=0.01", "time.end=300"};
  EXPECT_LT(farthest_from(solve(isothermal, open)["rho_u"], 0), 1e-10);
}

TEST(ExperimentPotential, TheBubbleRisesAndNothingElseWarms) {
  Solver solver(shipped_problem("rising_bubble", {"grid.cells=[40, 40]"}));
  const double before = total_energy(solver);
  solver.advance_to(1000);
  EXPECT_NEAR(total_energy(solver) / before, 1, 1e-13);
  const HostField q = solver.state();
  Values excess;
  double top = 0;
  for_cells(q.block, [&](const Index3& cell) {
    const double rho = q(0, cell);
    const double p =
        0.4 * (q(3, cell) - (q(1, cell) * q(1, cell) + q(2, cell) * q(2, cell)) / (2 * rho));
    excess.push_back(p / (287 * rho) * std::pow(1e5 / p, 2.0 / 7) - 300);
    if (excess.back() > 0.2) top = solver.problem().grid.center(cell)[1];
  });
  EXPECT_GT(smallest(excess), -0.1);
  EXPECT_LT(largest(excess), 2);
  EXPECT_NEAR(top, 8000, 500);  // Bryan and Fritsch's figure 1

  const Names calm{"grid.cells=[6, 20]", "define.warmth=0"};
  EXPECT_LT(farthest_from(solve(shipped_problem("rising_bubble", calm))["rho_v"], 0), 1e-10);
}

TEST(Potential, AGasThatFallsAwayFromItsLidKeepsItsMass) {
  const Names cold{"define.phi=30 * x", "initial={rho=1, p=1}", "time.end=2"};
  EXPECT_NEAR(sum(solve(isothermal, cold)["rho"]), 24, 1e-12);
}

TEST(ExperimentPotential, HoldsASteepAtmosphereThatLiesAslant) {
  const Names aslant{"grid={lower=[0, 0], upper=[1, 1], cells=[12, 12]}", "define.phi=3 * (x + y)",
                     "time.end=5"};
  EXPECT_LT(farthest_from(solve(isothermal, aslant)["rho_u"], 0), 1e-13);
}

TEST(ExperimentPotential, AnOpenTopFeedsNoInternalWaves) {
  const Names open{"grid={lower=[0, 0], upper=[4, 2], cells=[16, 12]}",
                   "define.phi=y",
                   "time.end=600",
                   "initial.rho=exp(-y) * (1 - 0.01 * exp(-10 * ((x - 2)^2 + (y - 0.7)^2)))",
                   "initial.p=exp(-y)",
                   "boundary={all='periodic', y_lower='wall', y_upper='extrapolate'}"};
  for (const Names& gravity :
       {Names(), Names{"material={}", "source={rho_v='-rho', energy='-rho_v'}"}})
    EXPECT_LT(farthest_from(solve(isothermal, open + gravity)["rho_u"], 0), 2e-3);
}

}  // namespace
}  // namespace sharpwave::test
