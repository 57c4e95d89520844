#include <fmt/ranges.h>

#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

FOR_EACH_FORM(ThreeDimensions);

/// `text` has {0} for the axis, {1} for its velocity's letter, and {2} and {3} for the grid's
/// bounds and cells.
void expect_plane_waves_as_in_1d(const std::string& text, const Names& overrides,
                                 const std::string& variable) {
  const Values line =
      solve(fmt::format(fmt::runtime(text), "x", "u", "lower = [0], upper = [1]", "[40]"),
            overrides)[variable];
  for (int axis = 0; axis < 3; ++axis) {
    Index3 counts{3, 3, 3};
    counts[axis] = 40;
    const Problem problem =
        make_problem(fmt::format(fmt::runtime(text), axis_names[axis], "uvw"[axis],
                                 "lower = [0, 0, 0], upper = [1, 1, 1]",
                                 fmt::format("[{}]", fmt::join(counts.entries, ", "))),
                     overrides);
    Values expected;
    for_cells({{0, 0, 0}, counts},
              [&](const Index3& cell) { expected.push_back(line[cell[axis]]); });
    EXPECT_LT(max_difference(solve(problem, {true, true})[variable], expected), 1e-12)
        << axis_names[axis];
  }
}

const std::string sound = R"toml(
equation = {{ name = "acoustics" }}
grid = {{ {2}, cells = {3} }}
material = {{ rho = "1 + {0}", c = "{0} < 0.5 ? 1 : 0.5" }}
initial = {{ p = "cos(5 * {0})", {1} = "sin(3 * {0})" }}
boundary = {{ all = "periodic", {0}_lower = "wall", {0}_upper = {{ type = "moving_wall", velocity = "t" }} }}
time = {{ end = 0.2, dt = 0.02 }})toml";

const std::string gas = R"toml(
equation = {{ name = "euler" }}
grid = {{ {2}, cells = {3} }}
initial = {{ rho = "{0} < 0.5 ? 1 : 0.125", p = "{0} < 0.5 ? 1 : 0.1", {1} = 0.3 }}
boundary = {{ all = "periodic", {0}_lower = "extrapolate", {0}_upper = "wall" }}
time = {{ end = 0.1, dt = 0.01 }})toml";

TEST_P(ThreeDimensions, APlaneWaveAlongEachAxisEqualsThe1dResult) {
  expect_plane_waves_as_in_1d(sound, chosen(), "p");
  expect_plane_waves_as_in_1d(gas, chosen(), "rho");
}

TEST(ThreeDimensionsWith, TheClassicSchemeAndWeno9ToEqualThe1dResult) {
  expect_plane_waves_as_in_1d(sound, {"scheme.method=classic", "scheme.splitting=godunov"}, "p");
  expect_plane_waves_as_in_1d(gas, {"scheme.order=9"}, "rho");
}

TEST(ThreeDimensionsWith, AdvectionAcrossTheGridHasOrderFive) {
  const auto error = [](int n) {
    return mean_error(
        make_problem(advection_1d,
                     {fmt::format("grid={{lower=[0,0,0], upper=[1,1,1], cells=[{0},{0},{0}]}}", n),
                      "material={u=1, v=-0.5, w=0.25}", "time.end=0.05", "scheme.cfl=1",
                      "initial={sampling='center', q='sin(2 * pi * (x + y + z))'}",
                      "exact={sampling='center', q='sin(2 * pi * (x + y + z - 0.75 * t))'}"}),
        "q");
  };
  EXPECT_GT(std::log2(error(16) / error(32)), 4.8);
}

TEST(ExperimentThreeDimensions, TheSphericalPulseConverges) {
  const auto error = [](const std::string& grid) {
    return mean_error(shipped_problem("spherical_pulse_3d", {"grid.cells=" + grid}), "p");
  };
  EXPECT_GT(std::log2(error("[24, 24, 24]") / error("[48, 48, 48]")), 3.8);  // still coarse
}

}  // namespace
}  // namespace sharpwave::test
