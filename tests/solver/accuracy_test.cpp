// Orders of convergence, and agreement with exact solutions and with PyClaw.
#include <fstream>

#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

FOR_EACH_FORM(Accuracy);

const Names small_steps{"scheme.cfl=0.5"};  // so that the fourth-order time error does not show

TEST_P(Accuracy, AdvectionHasOrderFive) {
  EXPECT_NEAR(observed_order(advection_1d, chosen() + small_steps, "q", 40), 5, 0.15);
}

TEST_P(Accuracy, AcousticsHasOrderFive) {
  EXPECT_NEAR(observed_order(sound_1d, chosen() + small_steps, "p", 80), 5, 0.15);
}

TEST_P(Accuracy, LinearElasticityHasOrderFive) {
  const std::string rod = R"toml(
    equation = { name = "elasticity", law = "linear" }
    grid = { lower = [0], upper = [1], cells = [1] }
    material = { rho = 1, K = 4 }
    initial = { strain = "sin(2 * pi * x)" }
    exact = { strain = "sin(2 * pi * x) * cos(4 * pi * t)" }
    boundary = { all = "periodic" }
    time = { end = 0.2 })toml";
  EXPECT_NEAR(observed_order(rod, chosen() + small_steps, "strain", 80), 5, 0.15);
}

TEST_P(Accuracy, ErrorsScaleWithThePulse) {
  const double error = mean_error(make_problem(sound_1d, chosen()), "p");
  for (const double size : {1e-10, 1e8}) {
    const Problem problem =
        make_problem(sound_1d, chosen() + Names{fmt::format("define.size={}", size)});
    EXPECT_NEAR(mean_error(problem, "p") / size, error, 1e-5 * error) << size;
  }
}

TEST_P(Accuracy, APlaneWaveAcrossTheGridHasOrderFive) {
  const std::string wave = R"toml(
    equation = { name = "acoustics" }
    grid = { lower = [0, 0], upper = [1, 1], cells = [1, 1] }
    define = { wave = "sin(2 * pi * (x + y - sqrt(2) * t))" }
    material = { rho = 1, c = 1 }
    initial = { p = "wave", u = "wave / sqrt(2)", v = "wave / sqrt(2)" }
    exact = { v = "wave / sqrt(2)" }
    boundary = { all = "periodic" }
    scheme = { cfl = 1 }
    time = { end = 0.2 })toml";
  const auto error = [&](const std::string& grid) {
    return mean_error(make_problem(wave, chosen() + Names{"grid.cells=" + grid}), "v");
  };
  EXPECT_GT(std::log2(error("[24, 20]") / error("[48, 40]")), 4.7);
}

TEST_P(Accuracy, TheDamBreaksAsStokerFound) {
  // The middle depth solves 2 (√2 - √h) = (h - 1) √((h + 1) / 2h).
  for (const char* solver : {"roe", "fwave"}) {
    const Values h =
        solve(dam_1d, chosen() + Names{cells(400), std::string("equation.solver=") + solver})["h"];
    EXPECT_NEAR(h[210], 1.453841, 2e-4) << solver;
  }
}

TEST_P(Accuracy, AStandingExpansionShockOpensIntoAFan) {
  // Depths 1 and 2 with hu = √3 satisfy the jump conditions at speed 0, but the flow falls.
  const Names fall{"initial.hu=sqrt(3)", cells(200)};
  for (const char* solver : {"roe", "fwave"}) {
    const Values h =
        solve(dam_1d, chosen() + fall + Names{std::string("equation.solver=") + solver})["h"];
    const double critical_depth = std::pow((std::sqrt(3.0) / 2 + 2 * std::sqrt(2.0)) / 3, 2);
    EXPECT_NEAR(0.5 * (h[99] + h[100]), critical_depth, 0.01) << solver;
    EXPECT_LT(h[99] - h[100], 0.05) << solver;
  }
}

TEST(Accuracy1d, BurgersHasItsSonicFan) {
  const std::string fan = R"toml(
    equation = { name = "burgers" }
    grid = { lower = [-1], upper = [1], cells = [200] }
    initial = { q = "x < 0 ? -1 : 1" }
    exact = { q = "max(-1, min(1, x / t))" }
    boundary = { all = "extrapolate" }
    time = { end = 0.5 })toml";
  EXPECT_LT(mean_error(make_problem(fan), "q"), 4e-3);
}

TEST(Accuracy1d, AVaryingVelocityStretchesTheProfile) {
  // Along dx/dt = x, q is constant. A linear velocity costs no order; any other gives 2.
  const Names stretch{
      "grid.lower=[-3]",          "grid.upper=[3]",          "material.u=x",
      "boundary.all=extrapolate", "initial.q=exp(-8 * x^2)", "exact.q=exp(-8 * (x * exp(-t))^2)"};
  EXPECT_NEAR(observed_order(advection_1d, stretch, "q", 200), 5, 0.2);
}

TEST(Accuracy1d, CapacitySlowsTheWaves) {
  const Names slowed{"material.capacity=3", "exact.q=sin(2 * pi * (x + 0.25 * t))"};
  EXPECT_NEAR(observed_order(advection_1d, slowed + small_steps, "q", 40), 5, 0.15);
}

TEST(Accuracy1d, TheRadialSourceGivesTheReferenceDepths) {
  const Names radial{
      "equation.geometry=radial",  "grid.lower=[0]",        "grid.upper=[2.5]", cells(800),
      "initial.h=x < 0.5 ? 2 : 1", "boundary.x_lower=wall", "time.end=1"};
  const Values h = solve(dam_1d, radial)["h"];
  const Values reference{0.6450, 0.7685, 0.9330, 1.0733, 1.1547, 1.2073};  // at r = 0.25, 0.5, ...
  for (std::size_t n = 1; n <= reference.size(); ++n) {
    EXPECT_NEAR(0.5 * (h[80 * n - 1] + h[80 * n]), reference[n - 1], 2e-3);
  }
}

class AgainstPyClaw : public testing::TestWithParam<std::string> {};

TEST_P(AgainstPyClaw, Agrees) {
  const Path stem = source_path("tests/reference/" + GetParam());
  const Problem problem = read_problem(stem.string() + ".toml", built_in_equations());
  Fields reference;
  std::ifstream file(stem.string() + ".txt");
  std::string header;
  std::getline(file, header);
  for (Offset n = 0; n < problem.grid.cells.product(); ++n) {
    for (const std::string& name : problem.model.variables) file >> reference[name].emplace_back();
  }
  ASSERT_TRUE(file);
  EXPECT_LT(max_difference(solve(problem), reference), 1e-9);
}

INSTANTIATE_TEST_SUITE_P(Cases, AgainstPyClaw,
                         testing::Values("burgers_1d", "acoustics_1d", "acoustics_2d",
                                         "elasticity_1d", "shallow_water_1d", "shallow_water_2d",
                                         "classic_acoustics_2d", "classic_elasticity_1d",
                                         "classic_shallow_water_2d", "classic_burgers_1d",
                                         "weno7_burgers_1d", "weno9_burgers_1d", "euler_2d",
                                         "elasticity_2d", "classic_elasticity_2d"),
                         [](const auto& name) { return name.param; });

}  // namespace
}  // namespace sharpwave::test
