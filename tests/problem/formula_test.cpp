#include <random>

#include "formula/exponential.hpp"
#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

/// The initial value of the one cell [0, 1].
double value_of(const std::string& formula, const Names& overrides = {}) {
  return Solver(
             make_problem(advection_1d, overrides + Names{cells(1), "initial.q='" + formula + "'"}))
      .values("q")[0];
}

TEST(Formula, ReadsAsMathematicsDoes) {
  EXPECT_EQ(value_of("-2^2"), -4);
  EXPECT_EQ(value_of("2^3^2"), 512);
  EXPECT_EQ(value_of("1 / 2"), 0.5);
  EXPECT_EQ(value_of("pi"), M_PI);
  EXPECT_DOUBLE_EQ(value_of("log (exp(2))"), 2);
  EXPECT_EQ(value_of("mod(-1, 3) + floor(-0.5)"), 1);
  EXPECT_EQ(value_of("1 < 2 && 3 >= 4 ? 5 : max(6, 7, 0)"), 7);
}

TEST(Formula, TakesTheWordsOfOtherLanguagesAndLetsThemBeDefined) {
  EXPECT_EQ(value_of("POW(2, 3) + Sqrt(4) + IF(1 < 2 AND 2 < 1, 100, 20) + COS(PI)"), 29);
  EXPECT_EQ(value_of("if(1 > 2 and 1 > 2 or (2 > 1), 5, 7)"), 5);
  EXPECT_EQ(value_of("pow(pow, or) * (and and or) + Max", {"define={pow=2, or=3, and=1, Max=10}"}),
            18);
}

TEST(Formula, HasTheExponentialOfTheCLibrary) {
  std::mt19937_64 random(13);
  for (const double range : {1e-9, 1.0, 750.0}) {
    for (int n = 0; n < 100'000; ++n) {
      const double x = std::uniform_real_distribution<double>(-range, range)(random);
      const double exact = std::exp(x);
      ASSERT_GE(exponential(x), std::nextafter(exact, 0)) << x;
      ASSERT_LE(exponential(x), std::nextafter(exact, HUGE_VAL)) << x;
    }
  }
  for (const double x : {0.0, -1e300, 1e300, -HUGE_VAL, HUGE_VAL})
    EXPECT_EQ(exponential(x), std::exp(x));
  EXPECT_TRUE(std::isnan(exponential(NAN)));
}

TEST(Formula, IsAveragedBeyondTheSchemesOrderOrTakenAtTheCentre) {
  EXPECT_NEAR(value_of("10 * x^9"), 1, 1e-14);
  EXPECT_EQ(value_of("x^2", {"initial.sampling=center"}), 0.25);
  EXPECT_EQ(value_of("x < 5 ? 0.1 : 7"), 0.1);
}

TEST(Formula, UsesDefinitionsInAnyOrderAndTheStoredMaterial) {
  EXPECT_EQ(value_of("a", {"define={a='z9 + 1', z9='2 * A', A=3}"}), 7);
  EXPECT_NEAR(value_of("u^2", {"material.u=x"}), 0.25, 1e-15);  // not the average of x², 1/3
}

}  // namespace
}  // namespace sharpwave::test
