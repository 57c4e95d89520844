// Section 3.1 of the paper. docs/validation.md says where each expected figure comes from.
#include "support/studies.hpp"

namespace sharpwave::test {
namespace {

class ExperimentAcoustics : public StudyTest {
 protected:
  Values column(const std::string& problem, const std::string& scheme, int a,
                const std::string& variable = "p") const {
    return errors(problem,
                  on({"200", "400", "800", "1600"}, {fmt::format("define.a={}", a)}, {scheme}),
                  variable, l1);
  }
};

/// For the figures of WENO in one face's eigenvectors, which the carried jumps must not exceed.
void expect_at_most(const Values& found, const Values& bounds) {
  ASSERT_EQ(found.size(), bounds.size());
  for (std::size_t n = 0; n < found.size(); ++n) EXPECT_LE(found[n], bounds[n]) << "grid " << n;
}

TEST_F(ExperimentAcoustics, Homogeneous) {
  const std::string file = "acoustics_homogeneous";
  for (const char* scheme : {"wave", "characteristic"}) {
    expect_within(0.03, column(file, scheme, 1), {3.60e-2, 3.65e-3, 1.85e-4, 7.35e-6});
  }
  expect_within(0.02, column(file, "van_leer", 1), {4.10e-2, 1.30e-2, 3.61e-3, 8.94e-4});
}

TEST_F(ExperimentAcoustics, Interface) {
  const std::string file = "acoustics_interface";
  expect_within(0.15, column(file, "component", 1), {2.10e-1, 5.98e-2, 1.25e-2, 1.17e-3});
  expect_at_most(column(file, "characteristic", 1), {1.54e-1, 1.60e-2, 2.14e-3, 2.37e-4});
  expect_within(0.02, column(file, "van_leer", 1), {1.98e-1, 7.26e-2, 2.21e-2, 7.86e-3});
  expect_within(0.15, column(file, "component", 4), {9.67e-3, 2.01e-3, 4.89e-4, 1.22e-4});
  expect_at_most(column(file, "characteristic", 4), {4.55e-3, 8.38e-4, 1.99e-4, 4.94e-5});
  expect_within(0.02, column(file, "van_leer", 4), {5.23e-2, 2.32e-2, 1.09e-2, 5.26e-3});
}

// The paper has no such column. These figures are from tests/reference/wave_slope.py.
TEST_F(ExperimentAcoustics, InterfaceWithWaveSlopes) {
  expect_within(0.003, column("acoustics_interface", "wave", 1),
                {1.480e-1, 1.619e-2, 2.038e-3, 2.286e-4});
  expect_within(0.003, column("acoustics_interface", "wave", 4),
                {4.326e-3, 8.238e-4, 1.972e-4, 4.886e-5});
}

TEST_F(ExperimentAcoustics, InterfaceWithFWaves) {
  const std::string file = "acoustics_interface_fwave";
  expect_at_most(column(file, "characteristic", 1, "velocity"),
                 {9.37e-2, 1.35e-2, 1.43e-3, 1.32e-4});
  expect_at_most(column(file, "characteristic", 4, "velocity"),
                 {4.96e-3, 4.95e-4, 2.74e-5, 8.52e-7});
}

/// The RMS pressure behind the crystal, over that of the incident wave.
double transmission(const Names& overrides) {
  Solver solver(shipped_problem("sonic_crystal", overrides));
  const Problem& problem = solver.problem();
  solver.advance_to(problem.time.end);
  const HostField integrals = solver.integrals();
  Values behind;
  for_cells(integrals.block, [&](const Index3& cell) {
    if (std::abs(problem.grid.center(cell)[0] - 1) > 0.05) return;
    behind.push_back(std::sqrt(2 * integrals(1, cell) / problem.average.covered(solver.time())));
  });
  return sum(behind) / static_cast<double>(behind.size());
}

TEST(ExperimentSonicCrystal, PassesLongWavesAndStopsThoseInTheBandGap) {
  const double passed = transmission({});
  EXPECT_GT(passed, 0.75);
  EXPECT_LT(passed, 0.966);  // the limit under refinement
  const double stopped = transmission({"define.frequency=1600"});
  EXPECT_LT(stopped, 0.03);
  EXPECT_GT(stopped, 0.01);
}

void expect_calm_rods(const std::string& order, const std::string& duration) {
  const auto pressure = [&](const char* speed) {
    return solve(shipped_problem(
        "sonic_crystal", {"scheme.order=" + order, speed, "define.duration=" + duration}))["p"];
  };
  const Values p = pressure("material.c=344");
  // A rigid surface doubles the incident unit wave, and the crystal rings a little.
  EXPECT_LT(max_difference(p, Values(p.size())), 3) << order;
  EXPECT_LT(max_difference(p, pressure("material.c=344.00000000000034")), 1e-10) << order;
}

TEST(ExperimentSonicCrystal, KeepsThePressureInTheRodsBoundedAndReproducible) {
  for (const char* order : {"5", "7"}) expect_calm_rods(order, "0.015");
}

TEST(LongSonicCrystal, DoesSoFor100MillisecondsAtOrders5And7) {
  for (const char* order : {"5", "7"}) expect_calm_rods(order, "0.1");
}

TEST(LongSonicCrystal, PassesMoreOnAFinerGrid) {
  EXPECT_NEAR(transmission({"grid.cells=[560, 20]"}), 0.876, 0.01);
}

}  // namespace
}  // namespace sharpwave::test
