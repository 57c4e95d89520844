// The p-system, in one to three dimensions.
#include "media/media.hpp"

namespace sharpwave::test {
namespace {

TEST(ExperimentElasticity, ALayeredRodUnderUniformStressDoesNotMove) {
  for (const std::string modulus :
       {"mod(floor(x * 100), 2) < 0.5 ? 1 : 4", "1 + 0.5 * sin(2 * pi * x)"}) {
    for (const std::string& scheme : stable_schemes + Names{form("characteristic")}) {
      const Problem problem = media_case("stressed_rod", {"material.K=" + modulus, scheme});
      EXPECT_LT(max_difference(solve(problem)["momentum"], Values(200)), 1e-14) << scheme;
    }
  }
}

/// The L1 difference in momentum between n and 2n cells.
double smooth_rod_error(int n, const std::string& scheme) {
  const Values fine = solve(media_case("smooth_modulus", {cells(2 * n), scheme}))["momentum"];
  Values paired;
  for (int i = 0; i < n; ++i) paired.push_back(0.5 * (fine[2 * i] + fine[2 * i + 1]));
  return mean_difference(solve(media_case("smooth_modulus", {cells(n), scheme}))["momentum"],
                         paired);
}

TEST(ExperimentElasticity, HasOrderTwoInASmoothMedium) {
  for (const std::string& scheme : stable_schemes + Names{form("characteristic")}) {
    const double error = smooth_rod_error(400, scheme);
    EXPECT_GT(std::log2(smooth_rod_error(200, scheme) / error), 1.95) << scheme;
    EXPECT_LT(error, scheme == stable_schemes.back() ? 1.5e-5 : 1e-6) << scheme;
  }
}

const std::string elastic_rod = R"toml(
equation = { name = "elasticity", law = "quadratic", beta = 0.3 }
grid = { lower = [0], upper = [1], cells = [40] }
material = { rho = 2, K = 3 }
initial = { strain = 0 }
boundary = { all = "extrapolate" }
time = { end = 0.3 }
)toml";

TEST(Elasticity, TheQuadraticLawHasTheShockOfRankineAndHugoniot) {
  // Behind the shock the strain is 0.2, so the stress is 0.6 + 0.3 · 0.36.
  const double speed = std::sqrt(0.708 / (2 * 0.2));
  const std::string pulled =
      fmt::format("boundary.x_lower={{type='moving_wall', velocity={}}}", -0.2 * speed);
  const Values strain = solve(elastic_rod, {pulled, cells(400)})["strain"];
  EXPECT_NEAR(strain[80], 0.2, 1e-4);
  const auto front = std::find_if(strain.begin(), strain.end(), [](double e) { return e < 0.1; });
  EXPECT_NEAR(static_cast<double>(front - strain.begin()) / 400, 0.3 * speed, 1.0 / 400);
}

TEST(Elasticity, RefusesALawWithoutItsKeyAndAStateWithoutWaves) {
  EXPECT_THAT(refusal(elastic_rod, {"equation={name='elasticity', law='quadratic'}"}),
              HasSubstr("equation.beta"));
  EXPECT_THAT(refusal(elastic_rod, {"equation.law=linear"}), HasSubstr("applies only to"));
  EXPECT_THAT(refusal(elastic_rod, {"initial.strain=-1"}),
              testing::ContainsRegex("strain = -1 .* stress must rise"));
}

TEST(Elasticity, APlaneWaveAlongAnyAxisIsThatOfTheRod) {
  const auto along = [](const std::string& x) {
    return Names{fmt::format("material={{rho='{0} < 0.26 ? 1 : 4', K='1 + {0}'}}", x),
                 fmt::format("boundary.{}_lower={{type='moving_wall', velocity='-t'}}", x),
                 "time.dt=0.01"};
  };
  for (std::string scheme : stable_schemes) {
    if (scheme == "scheme={method='classic'}")  // Strang's half steps are not the rod's steps
      scheme = "scheme={method='classic', splitting='godunov'}";
    Fields rod = solve(elastic_rod, along("x") + Names{scheme});
    EXPECT_GT(largest(rod["strain"]), 0.1);
    const std::pair<std::string, std::string> grids[] = {
        {"x", "{lower=[0, 0], upper=[1, 1], cells=[40, 1]}"},
        {"y", "{lower=[0, 0], upper=[1, 1], cells=[1, 40]}"},
        {"z", "{lower=[0, 0, 0], upper=[1, 1, 1], cells=[1, 1, 40]}"}};
    for (const auto& [x, grid] : grids) {
      Fields plane = solve(elastic_rod, along(x) + Names{scheme, "grid=" + grid});
      EXPECT_LT(max_difference(plane["strain"], rod["strain"]), 1e-13) << x << scheme;
      EXPECT_LT(max_difference(plane["momentum_" + x], rod["momentum"]), 1e-13) << x << scheme;
    }
  }
}

TEST(Elasticity, WithALinearLawIsAcoustics) {
  for (int seed = 0; seed < 6; ++seed) {
    const Names changes{"time.end=0.02", stable_schemes[seed % 4]};
    Solver body(random_medium(seed, "elasticity", 2, changes));
    body.advance_to(0.02);
    Values stress = body.values("strain");
    auto value = stress.begin();
    for_cells(body.material().block,
              [&](const Index3& cell) { *value++ *= body.material()(1, cell); });
    EXPECT_LT(max_difference(stress, solve(random_medium(seed, "acoustics", 2, changes))["p"]),
              1e-8)
        << seed;
  }
}

TEST(ExperimentDiffractons, StripesTurnAShockIntoATrainOfSolitaryWaves) {
  const auto crests = [](const Names& changes) {
    Solver solver(shipped_problem("diffractons", changes + Names{"grid.cells=[300, 8]"}));
    solver.advance_to(80);
    const Values strain = solver.values("strain");
    Values heights;  // of K ε along the lower wall, from the front backwards
    for (int i = 298; i > 0; --i) {
      const double height = solver.material()(1, {i, 0, 0}) * strain[i];
      if (height > 0.1 && strain[i] > std::max(strain[i - 1], strain[i + 1]))
        heights.push_back(height);
    }
    return heights;
  };
  const Values train = crests({});
  const Values shock = crests({"define.speed=1.25"});
  ASSERT_GE(train.size(), 2U);
  EXPECT_TRUE(std::is_sorted(train.rbegin(), train.rend()));  // the taller, the faster
  ASSERT_EQ(shock.size(), 1U);
  EXPECT_GT(train[0], 1.3 * shock[0]);
}

}  // namespace
}  // namespace sharpwave::test
