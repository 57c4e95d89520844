// Custom systems where the material jumps.
#include "boundaries/sides.hpp"

namespace sharpwave::test {
namespace {

const std::string queue_on_a_road = R"toml(
equation = { name = "custom", variables = ["q"], material = ["v"], flux = "v * q * (1 - q)", speeds = ["v * (1 - 2 * q)", "v * (1 - 2 * q)"] }
grid = { lower = [-1], upper = [1], cells = [200] }
material = { v = "x < 0 ? 1 : 0" }
initial = { q = "x < 0 ? 0.3 : 0" }
boundary = { all = "extrapolate" }
time = { end = 0.4 })toml";

TEST(CustomMedia, NoCarPassesAClosedRoad) {
  const Values q = solve(queue_on_a_road)["q"];
  EXPECT_EQ(largest({q.begin() + 100, q.end()}), 0);
  EXPECT_NEAR(q[97], 1, 2e-3);
  EXPECT_LT(largest(q), 1.002);
}

TEST(CustomMedia, ABottleneckPassesItsCapacity) {
  const Values q = solve(queue_on_a_road, {"material.v=x < 0 ? 1 : 0.5"})["q"];
  EXPECT_NEAR(sum({q.begin() + 100, q.end()}) / 100, 0.4 * 0.5 / 4, 1e-3);
  EXPECT_NEAR(q[97], 0.5 + std::sqrt(0.125), 2e-3);
}

const std::string plane_strain = R"toml(
grid = { lower = [0], upper = [120], cells = [120] }
define = { cp = "sqrt((lam + 2 * mu) / rho)", pulse = "exp(-((x - 30) / 8)^2)" }
initial = { v = "pulse", sxy = "-sqrt(mu * rho) * pulse" }
material = { rho = "x > 60 ? 1 : 2.5", mu = "x > 60 ? 0 : 10", lam = "x > 60 ? 2.25 : 10.6" }
boundary = { all = "extrapolate" }
time = { end = 30 }
[equation]
name = "custom"
variables = ["sxx", "sxy", "u", "v"]
material = ["lam", "mu", "rho"]
matrix = [[0, 0, "-(lam + 2 * mu)", 0], [0, 0, 0, "-mu"], ["-1 / rho", 0, 0, 0], [0, "-1 / rho", 0, 0]]
speeds = ["-cp", "cp"])toml";

TEST(ExperimentCustomMedia, ShearIsReflectedAtWaterAndDoesNotDragIt) {
  const Values v = solve(plane_strain)["v"];
  EXPECT_LT(farthest_from({v.begin() + 60, v.end()}, 0), 1e-4);
  EXPECT_NEAR(largest(v), 1, 0.02);
}

TEST(ExperimentCustomMedia, EnergyDoesNotGrowInThinRandomLayers) {
  for (int seed = 0; seed < 12; ++seed) {
    Solver solver(make_problem(
        plane_strain,
        {fmt::format("define.i=floor(x / {}) + {}", 1 + seed % 3, 200 * seed),
         fmt::format("define.C={}", seed < 6 ? 30 : 1e4), "boundary.all=periodic",
         "material={sampling='center', rho='C^mod(1e3 * sin(i), 1)', lam='C^mod(1e3 * cos(i), 1)', "
         "mu='C^mod(1e3 * cos(i), 1) * (0.02 + mod(1e3 * sin(2 * i), 1))'}",
         "initial={u='pulse / sqrt(rho)', v='pulse / sqrt(rho)'}", "time.end=1e4"}));
    const auto energy = [&] {
      const HostField q = solver.state();
      const HostField& m = solver.material();
      double total = 0;
      for_cells(q.block, [&](const Index3& c) {
        total += q(0, c) * q(0, c) / (m(0, c) + 2 * m(1, c)) + q(1, c) * q(1, c) / m(1, c) +
                 m(2, c) * (q(2, c) * q(2, c) + q(3, c) * q(3, c));
      });
      return total;
    };
    const double first = energy();
    for (int n = 0; n < 1000; ++n) solver.step(1e4);
    EXPECT_LT(energy(), first) << seed;
  }
}

TEST(ExperimentCustomMedia, EnergyDoesNotGrowInLayersOfAFewCells) {
  const std::string rod = R"toml(
equation = { name = "custom", variables = ["strain", "m"], material = ["K"], flux = { strain = "-m / K", m = "-K * strain" }, speeds = [-1, 1] }
grid = { lower = [0], upper = [96], cells = [96] }
material = { K = "mod(floor(x / width), 2) > 0.5 ? contrast : 1" }
initial = { strain = "exp(-((x - 48) / 10)^2) / K" }
boundary = { all = "periodic" }
time = { end = 8000 })toml";
  for (const int width : {1, 3, 4, 6, 8}) {
    for (const int contrast : {9, 100, 1000}) {
      const Names layers{fmt::format("define={{width={}, contrast={}}}", width, contrast)};
      const auto energy = [&](Fields q) {
        double total = 0;
        for (int i = 0; i < 96; ++i) {
          const double modulus = i / width % 2 == 1 ? contrast : 1;
          total += modulus * std::pow(q["strain"][i], 2) + std::pow(q["m"][i], 2) / modulus;
        }
        return total;
      };
      EXPECT_LT(energy(solve(rod, layers)), energy(initial_state(rod, layers))) << layers[0];
      if (width != 6) continue;
      EXPECT_LT(energy(solve(rod, layers + Names{"scheme.order=9"})),
                energy(initial_state(rod, layers)))
          << layers[0];
    }
  }
}

TEST(CustomMedia, ASonicCellPassesTheCheckOfSpeeds) {
  const Names narrows{"grid={lower=[0], upper=[1], cells=[100]}", "boundary.all=periodic",
                      "time.end=3", "material.v=abs(x - 0.56) < 0.01 ? 0.6 : 1",
                      "initial.q=0.3 + 0.2 * sin(2 * pi * x)"};
  EXPECT_NEAR(largest(solve(queue_on_a_road, narrows)["q"]), 0.5 + std::sqrt(0.1), 1e-3);
}

}  // namespace
}  // namespace sharpwave::test
