#include "kernels/numbers/number.hpp"

#include <gtest/gtest.h>

#include <random>

#include "kernels/equations/burgers.hpp"

namespace sharpwave {
namespace {

/// expm1 of `a` in the first lane, with `others` in the rest.
double expm1_beside(double a, double others) {
  double values[max_lanes];
  store(values, expm1(select(lane_indices<Pack>(0) < 0.5, Pack(a), Pack(others))));
  return values[0];
}

TEST(Expm1, IsExactToRoundOffWhateverTheOtherLanesHold) {
  std::mt19937_64 random(5);
  std::uniform_real_distribution<double> any(-1, 1);
  const double scales[] = {1e-200, 1e-9, 0.1, 1, 1.1, 30, 700};
  for (int sample = 0; sample < 7000; ++sample) {
    const double a = scales[sample % 7] * any(random);
    ASSERT_NEAR(expm1_beside(a, 0.5) / std::expm1(a), 1, 3 * DBL_EPSILON) << a;
    ASSERT_EQ(expm1_beside(a, 0.5), expm1_beside(a, 5)) << a;
  }
  EXPECT_EQ(expm1_beside(800, 0), HUGE_VAL);
  EXPECT_EQ(expm1_beside(-800, 0), -1);
  EXPECT_FALSE(std::isfinite(expm1_beside(NAN, 0)));
}

TEST(IsValid, RefusesExactlyWhatIsNotFinite) {
  const auto valid = [](double q) { return is_valid(Burgers<1>{}, State<double, 1, 0>{{q}, {}}); };
  for (const double q : {0.0, -0.0, DBL_MAX, -DBL_MAX}) EXPECT_TRUE(valid(q)) << q;
  for (const double q : {HUGE_VAL, -HUGE_VAL, std::nan("")}) EXPECT_FALSE(valid(q)) << q;
}

}  // namespace
}  // namespace sharpwave
