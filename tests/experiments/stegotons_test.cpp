// Section 3.2 of the paper.
#include <algorithm>

#include "support/solve.hpp"

namespace sharpwave::test {
namespace {

struct Reversal {
  double early_peak;
  double peak;
  double peak_position;
  double difference;
};

Values stress_at(Solver& solver, double time) {
  solver.advance_to(time);
  Values stress = solver.values("strain");
  for (int i = 0; i < static_cast<int>(stress.size()); ++i)
    stress[i] = std::expm1(solver.material()(1, {i, 0, 0}) * stress[i]);
  return stress;
}

Reversal reverse(int cells_per_period, const Names& overrides = {}) {
  Solver solver(shipped_problem("stegotons", overrides + Names{cells(150 * cells_per_period)}));
  const Values early = stress_at(solver, 60);
  const Values turning = stress_at(solver, 600);
  const auto peak = std::max_element(turning.begin(), turning.end());
  return {largest(early), *peak,
          (static_cast<double>(peak - turning.begin()) + 0.5) / cells_per_period,
          max_difference(early, stress_at(solver, 1140))};
}

void expect_peaks(const Reversal& found, double peak) {
  EXPECT_NEAR(found.early_peak, 0.6247, 1e-3);
  EXPECT_NEAR(found.peak, peak, 2e-3);
  EXPECT_NEAR(found.peak_position, 76.18, 0.05);
}

TEST(ExperimentStegotons, ReverseAt24CellsPerPeriod) {
  const Reversal found = reverse(24, {form("component")});
  expect_peaks(found, 0.724);
  EXPECT_LT(found.difference, 2e-2);
}

TEST(ExperimentStegotons, ReverseBetterWithTheDefaultSchemeThanWithTheClassicOne) {
  const Reversal found = reverse(24);
  EXPECT_NEAR(found.early_peak, 0.6247, 1e-3);
  EXPECT_NEAR(found.peak, 0.722, 3e-3);  // the limit under refinement
  EXPECT_NEAR(found.peak_position, 76.18, 0.05);
  EXPECT_LT(found.difference, 6e-3);
  const Reversal classic = reverse(24, {"scheme.method=classic"});
  EXPECT_NEAR(classic.early_peak, 0.6247, 0.02);
  EXPECT_GT(classic.difference, 3 * found.difference);
}

TEST(ExperimentStegotons, SurviveLayersOfOneAndTwoCells) {
  for (const int cells_per_period : {2, 4}) {
    const Reversal found = reverse(cells_per_period);
    EXPECT_NEAR(found.early_peak, 0.6247, 0.2);
    EXPECT_LT(found.peak, 0.722);
  }
}

TEST(LongStegotons, ReverseAt48CellsPerPeriod) {
  const Reversal found = reverse(48, {form("component")});
  expect_peaks(found, 0.722);
  EXPECT_LT(found.difference, 1.5e-3);
  const double by_default = reverse(48).difference;
  EXPECT_LT(by_default, found.difference);
  EXPECT_GT(reverse(48, {"scheme.method=classic"}).difference, 3 * by_default);
}

}  // namespace
}  // namespace sharpwave::test
