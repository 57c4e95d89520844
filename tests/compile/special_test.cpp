// Kernels that are made for one problem, against the general ones and against exact solutions.
#include "compile/module.hpp"
#include "modules/kernel_source.hpp"
#include "support/problems.hpp"
#include "support/studies.hpp"

namespace sharpwave::test {
namespace {

using ExperimentSpecial = StudyTest;

Fields solve_specially(Problem problem) {
  problem.model.code.general.clear();
  return solve(problem);
}

Fields solve_generally(Problem problem) {
  load_module(general_kernels(problem.model));
  problem.model.code.specialised = problem.model.code.in_uniform_material = "in no cache";
  return solve(problem);
}

/// For each built-in equation, problems with a jump, a flow and a varying material, in any
/// dimension.
const std::map<std::string, std::vector<Names>> rough_problems{
    {"advection", {{"material.u=1 + s / 4", "initial.q=jump"}}},
    {"burgers", {{"initial.q=jump - 1.5"}}},
    {"acoustics", {{"material={rho='1 + s', c='2 - s / 4'}", "initial={p='jump', u='s'}"}}},
    {"elasticity",
     {{"equation.law=exponential", "material={rho='1 + s', K=2}", "initial.strain=jump / 10"}}},
    {"shallow_water",
     {{"initial={h='jump', hu='s'}"}, {"material.b=s / 10", "initial={h='jump', hu='s'}"}}},
    {"euler", {{"initial={rho='jump', u='s', p='jump^2'}"}}}};

using EquationAndDimension = std::pair<std::string, int>;
using ExperimentSpecialKernel = testing::TestWithParam<EquationAndDimension>;

TEST_P(ExperimentSpecialKernel, GivesTheBitsOfTheGeneralOne) {
  const auto& [equation, dimension] = GetParam();
  const Names grids{"grid={lower=[0], upper=[1], cells=[43]}",
                    "grid={lower=[0, 0], upper=[1, 1], cells=[19, 13]}",
                    "grid={lower=[0, 0, 0], upper=[1, 1, 1], cells=[11, 9, 7]}"};
  const Names slopes{"define.s=x", "define.s=x + y / 2", "define.s=x + y / 2 + z / 3"};
  const std::string text = R"toml(
    define = { s = "0", jump = "s < 0.7 ? 2 + sin(5 * s) / 4 : 1" }
    boundary = { all = "extrapolate", x_lower = "periodic", x_upper = "periodic" }
    time = { end = 0.05 })toml";
  for (Names overrides : rough_problems.at(equation)) {
    for (int axis = 1; equation == "advection" && axis < dimension; ++axis)
      overrides.push_back(fmt::format("material.{}=s - {}", "uvw"[axis], axis));
    const Problem problem = make_problem(
        text, Names{"equation.name=" + equation, grids[dimension - 1], slopes[dimension - 1]} +
                  overrides);
    const Fields general = solve_generally(problem);
    EXPECT_EQ(max_difference(solve_specially(problem), general), 0) << join(overrides);
    Solver at_start(problem);
    EXPECT_GT(max_difference(state_of(at_start), general), 1e-3) << join(overrides);
  }
}

std::vector<EquationAndDimension> all_built_in() {
  std::vector<EquationAndDimension> all;
  for (const CatalogEntry& entry : named_equations()) {
    for (int dimension = 1; dimension <= entry.max_dimension; ++dimension)
      all.emplace_back(entry.name, dimension);
  }
  return all;
}

INSTANTIATE_TEST_SUITE_P(, ExperimentSpecialKernel, testing::ValuesIn(all_built_in()),
                         [](const auto& one) {
                           return fmt::format("{}_{}d", one.param.first, one.param.second);
                         });

TEST_F(ExperimentSpecial, GiveTheBitsOfTheGeneralKernelsWithOtherSchemes) {
  const Names rod{"equation={name='elasticity', law='exponential'}", "material={rho='2 + x', K=2}",
                  "initial={strain='0.1 * sin(3 * x)'}"};
  const std::pair<std::string, Names> cases[] = {
      {eventful, {}},
      {dam_1d, {"equation.solver=fwave", "material.b=0.3"}},
      {dam_1d, {"equation.solver=hlle", "scheme.order=7", "scheme.weights=z"}},
      {dam_1d,
       {"equation={name='euler', solver='roe'}", "initial={rho=1, p='1 + (x < 0)'}",
        "scheme.order=9"}},
      {dam_1d, rod},
      {sound_1d, {"material.rho=x < 0 ? 1 : 1000", "scheme.order=7"}}};
  for (const auto& [text, overrides] : cases) {
    const Problem problem = make_problem(text, overrides);
    EXPECT_EQ(max_difference(solve_specially(problem), solve_generally(problem)), 0)
        << join(overrides);
  }
}

TEST_F(ExperimentSpecial, FaceQuadratureGoesWithWideStencils) {
  const Values found = errors(
      "isentropic_vortex",
      on({"64", "128"},
         {"scheme={multidimensional=true, order=7, weights='z', reconstruction='component'}"}),
      "rho", l1);
  EXPECT_GE(std::log2(found.at(0) / found.at(1)), 4);
}

TEST_F(ExperimentSpecial, FaceQuadratureGoesWithABed) {
  const Names scheme{"scheme={multidimensional=true, smooth_bed=true}"};
  const Problem lake = shipped_problem(
      "island", scheme + Names{"material.b=0.8 * exp(-5 * (x - 0.9)^2 - 50 * (y - 0.5)^2)",
                               "grid.cells=[40, 20]"});
  EXPECT_LT(max_difference(solve(lake), exact_solution(lake)), 1e-13);

  // A vortex in gradient balance is steady over any round bed.
  const std::string vortex = R"toml(
    equation = { name = "shallow_water", gravity = 1 }
    grid = { lower = [-5, -5], upper = [5, 5], cells = [1, 1] }
    define = { e = "exp(-(x^2 + y^2))", depth = "1 - e^2 / 4 - 0.3 * e" }
    material = { b = "0.3 * e" }
    initial = { h = "depth", hu = "-y * e * depth", hv = "x * e * depth" }
    exact = { hu = "-y * e * depth" }
    boundary = { all = "periodic" }
    time = { end = 0.5 })toml";
  const auto error = [&](const std::string& grid) {
    return mean_error(make_problem(vortex, scheme + Names{"grid.cells=" + grid}), "hu");
  };
  EXPECT_GT(std::log2(error("[160, 128]") / error("[320, 256]")), 3.8);
}

TEST_F(ExperimentSpecial, FaceQuadratureWorksIn3d) {
  const std::string wave = R"toml(
    equation = { name = "custom", variables = ["q"], flux = "q^2 / 2", flux_y = "q^2 / 2", flux_z = "q^2 / 2", speeds = ["q", "q"], speeds_y = ["q", "q"], speeds_z = ["q", "q"] }
    grid = { lower = [0, 0, 0], upper = [1, 1, 1], cells = [1, 1, 1] }
    initial = { q = "sin(2 * pi * (x + y + z))" }
    exact = { q = "q8" }
    scheme = { multidimensional = true, weights = "z" }
    boundary = { all = "periodic" }
    time = { end = 0.005 })toml";
  Names iterates{"define.q0=0"};
  for (int n = 1; n <= 8; ++n)
    iterates.push_back(fmt::format("define.q{}=sin(2 * pi * (x + y + z - 3 * q{} * t))", n, n - 1));
  const auto error = [&](const std::string& grid) {
    return mean_error(make_problem(wave, iterates + Names{"grid.cells=" + grid}), "q");
  };
  EXPECT_GT(std::log2(error("[20, 16, 18]") / error("[40, 32, 36]")), 3.7);
}

TEST_F(ExperimentSpecial, WaveSlopesGoWithWideStencilsIn2d) {
  const Names wide{"scheme.order=7", form("wave"), "time.dt=0.01"};
  const Values line = solve(sound_1d, wide)["p"];
  const Values plane =
      solve(sound_1d, wide + Names{"grid={lower=[-1, 0], upper=[1, 1], cells=[40, 5]}"})["p"];
  EXPECT_LT(max_difference(line, {plane.begin() + 80, plane.begin() + 120}), 1e-13);
}

}  // namespace
}  // namespace sharpwave::test
