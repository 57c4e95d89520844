#include <gtest/gtest.h>

#include <random>

#include "kernels/reconstruction/weno_wide.hpp"

namespace sharpwave {
namespace {

/// The value at the upper edge of the middle cell, in Jiang and Shu's own form.
double textbook_weno5(double a, double b, double c, double d, double e) {
  const double candidates[] = {(2 * a - 7 * b + 11 * c) / 6, (-b + 5 * c + 2 * d) / 6,
                               (2 * c + 5 * d - e) / 6};
  const double smoothness[] = {
      13.0 / 12 * square(a - 2 * b + c) + 0.25 * square(a - 4 * b + 3 * c),
      13.0 / 12 * square(b - 2 * c + d) + 0.25 * square(b - d),
      13.0 / 12 * square(c - 2 * d + e) + 0.25 * square(3 * c - 4 * d + e)};
  const double linear[] = {0.1, 0.6, 0.3};
  double value = 0;
  double total = 0;
  for (int k = 0; k < 3; ++k) {
    const double weight = linear[k] / square(smoothness[k] / smoothness[1]);
    value += weight * candidates[k];
    total += weight;
  }
  return value / total;
}

TEST(Weno5, EqualsTheTextbookFormAtEveryScale) {
  std::mt19937_64 random(7);
  std::uniform_real_distribution<double> any(-1, 1);
  for (int sample = 0; sample < 3000; ++sample) {
    const double scale = std::pow(10.0, sample % 200 - 100);
    double q[6];
    for (double& value : q) value = scale * any(random);
    const Vec<double, 5> jumps{q[1] - q[0], q[2] - q[1], q[3] - q[2], q[4] - q[3], q[5] - q[4]};
    const auto cell =
        edges_of(Weno5(), q[2], Vec<double, 4>{jumps[0], jumps[1], jumps[2], jumps[3]});
    const auto face = Weno5().of_face(jumps);
    const double tolerance = 1e-12 * scale;
    ASSERT_NEAR(cell.upper, textbook_weno5(q[0], q[1], q[2], q[3], q[4]), tolerance);
    ASSERT_NEAR(cell.lower, textbook_weno5(q[4], q[3], q[2], q[1], q[0]), tolerance);
    ASSERT_NEAR(q[2] + Weno5::scale * face.forward, cell.upper, tolerance);
    ASSERT_NEAR(q[3] - Weno5::scale * face.backward, textbook_weno5(q[5], q[4], q[3], q[2], q[1]),
                tolerance);
  }
}

TEST(WenoTable, DerivesTheCoefficientsOfJiangAndShuAndOfBalsaraAndShu) {
  const double seven[] = {1, 12, 18, 4};
  const double nine[] = {1, 20, 60, 40, 5};
  for (int k = 0; k < 4; ++k) EXPECT_NEAR(35 * WenoTable<4>().linear_weight[k], seven[k], 1e-12);
  for (int k = 0; k < 5; ++k) EXPECT_NEAR(126 * WenoTable<5>().linear_weight[k], nine[k], 1e-11);

  // The indicator of the first stencil, for a step between its two farthest cells.
  const double step[8] = {1};
  EXPECT_NEAR(240 * wide_weno::indicators(wide_weno::Differences<4, double>(step))[0], 547, 1e-10);
  EXPECT_NEAR(5040 * wide_weno::indicators(wide_weno::Differences<5, double>(step))[0], 22658,
              1e-8);
}

TEST(Weno5, DoesNotReachAcrossAJump) {
  EXPECT_NEAR(edges_of(Weno5(), 0.0, Vec<double, 4>{0, 0, 1, 0}).upper, 0, 1e-16);
}

}  // namespace
}  // namespace sharpwave
