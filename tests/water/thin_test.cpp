// Water that is thinner than the steps of its bed.
#include "water/water.hpp"

namespace sharpwave::test {
namespace {

const std::vector<Names> bed_schemes{
    {}, {form("wave")}, {"scheme.smooth_bed=true"}, {"scheme.method=classic"}};

TEST(ThinWater, ASheetOfAnyDepthSlidesAsAParticleDoes) {
  for (const Names& scheme : bed_schemes) {
    for (const double depth : {1e-5, 0.01, 0.1, 0.3}) {
      const Values u = velocities(solve(water_on("-0.1 * x", 0, 200, 200, 2),
                                        scheme + Names{fmt::format("initial.h={}", depth)}));
      EXPECT_NEAR(u[100], 9.81 * 0.1 * 2, 1e-9) << depth << join(scheme);
    }
  }
}

TEST(ThinWater, ASheetSlidesDownADiagonal) {
  Fields q = solve(water_on("0.06 * x - 0.08 * y", 0, 1, 1, 1),
                   {"grid={lower=[0, 0], upper=[40, 60], cells=[40, 40]}", "initial.h=0.003"});
  const std::size_t middle = 20 * 40 + 20;
  EXPECT_NEAR(q["hu"][middle] / q["h"][middle], -9.81 * 0.06, 1e-6);
  EXPECT_NEAR(q["hv"][middle] / q["h"][middle], 9.81 * 0.08, 1e-6);
}

TEST(ThinWater, SteadyFlowDownAPlaneObeysBernoulli) {
  for (const auto& [slope, speed] : {std::pair{0.16, 5.39}, std::pair{0.21, 6.16}}) {
    const Fields q =
        solve(water_on(fmt::format("-{} * x", slope), 0, 10, 100, 25),
              {"initial={h=0.02, hu=0.01}", "boundary.x_lower={type='inflow', h=0.02, hu=0.01}"});
    EXPECT_NEAR(velocities(q)[90], speed, 0.03);
    EXPECT_NEAR(q.at("hu")[90], 0.01, 1e-4);
  }
}

TEST(ThinWater, ASeaAboveADryShelfFloodsItAsOverAWeir) {
  for (const Names& scheme : bed_schemes) {
    for (const int depth : {10, 100, 4000}) {
      Fields q = solve(water_on(fmt::format("x < 0 ? -{} : 0", depth), -400, 200, 600, 10),
                       scheme + Names{"initial.h=x < 0 ? 0.1 - b : 0"});
      // Between a broad weir, less the drawdown of the sea, and critical flow at the full depth.
      const double gain = sum({q["h"].begin() + 400, q["h"].end()});
      EXPECT_GT(gain, depth < 100 ? 0.49 : 0.54) << depth << join(scheme);
      EXPECT_LT(gain, 0.99);
      EXPECT_GE(smallest({q["hu"].begin() + 400, q["hu"].end()}), 0);
    }
  }
}

TEST(ThinWater, ASeicheIsNoFasterOverAReefThanADamBreak) {
  Solver solver(make_problem(
      water_on("x < 15000 ? -100 : (x < 15500 ? -0.01 : 1)", 0, 20000, 40, 20000),
      {"initial.h=max(0, -b + (b < 0 ? 0.05 * cos(pi * x / 5000) : 0))", "boundary.all=wall"}));
  double fastest = 0;
  while (solver.time() < 20000) {
    solver.step(20000);
    fastest = std::max(fastest, std::abs(velocities(state_of(solver))[30]));
  }
  EXPECT_LT(fastest, 2 * std::sqrt(9.81 * 0.11));
  EXPECT_GT(fastest, 0.1);
}

TEST(ThinWater, BanksStopTheWaterInAHollow) {
  for (const double depth : {0.5, 1e-4}) {
    const Fields q =
        solve(water_on("x > 5 && x < 6 ? 0 : 3", 0, 20, 20, 100),
              {fmt::format("initial={{h='b < 1 ? {0} : 0', hu='b < 1 ? 2 * {0} : 0'}}", depth)});
    EXPECT_LT(std::abs(velocities(q)[5]), depth < 0.1 ? 0.01 : 1e-9);
    EXPECT_EQ(q.at("h")[5], depth);
  }
}

TEST(ThinWater, ATallStepPassesAndReflectsASmallWaveAsLambSays) {
  for (const double c : {0.5, 0.1}) {  // on the shelf; it is 1 in the deep
    Fields q = solve(water_on(fmt::format("x < 0 ? -1 : -{}", c * c), -20, 20 * c, 2200, 14),
                     {"equation.gravity=1", "material.sampling=center",
                      "define.f=1e-7 * exp(-(x + 6)^2)", "initial={h='f - b', hu='f'}"});
    const auto step = q["h"].begin() + std::lround(2200 / (1 + c));
    EXPECT_NEAR(largest({q["h"].begin(), step}) - 1, 1e-7 * (1 - c) / (1 + c), 1e-9);
    EXPECT_NEAR(largest({step, q["h"].end()}) - c * c, 1e-7 * 2 / (1 + c), 2e-9);
  }
}

TEST(ThinWater, ASolitaryWaveRunsUpAsSynolakisSays) {
  Solver solver(shipped_problem("solitary_beach", {cells(800)}));
  double highest = 0;
  while (solver.time() < 70) {
    solver.step(70);
    const HostField q = solver.state();
    for_cells(q.block, [&](const Index3& cell) {
      if (q(0, cell) > 1e-4) highest = std::max(highest, q(0, cell) + solver.material()(0, cell));
    });
  }
  const double law = 2.831 * std::sqrt(19.85) * std::pow(0.0185, 1.25);
  EXPECT_NEAR(highest, law, 0.05 * law);
}

/// Rough land, partly under water, in random units.
struct Terrain {
  double height;
  std::string text;

  explicit Terrain(int seed) {
    std::mt19937 random(seed);
    const auto draw = [&](double low, double high) {
      return low + (high - low) * static_cast<double>(random()) / std::mt19937::max();
    };
    height = std::pow(10, draw(-3, 3));
    const double width = std::pow(10, draw(-3, 3));
    const double pitch = seed % 2 == 0 ? 1 : 40;  // hills, or noise
    const std::string relief = fmt::format("sin({} * i * j / 16 + {} * i) + cos({} * j * j / 16)",
                                           pitch * draw(0.5, 1), draw(0, 1), pitch * draw(0.5, 1));
    text =
        fmt::format(R"toml(
      equation = {{ name = "shallow_water" }}
      grid = {{ lower = [0, 0], upper = [{0}, {0}], cells = [16, 16] }}
      define = {{ H = {1}, i = "16 * x / {0}", j = "16 * y / {0}", relief = "{2}" }}
      material = {{ sampling = "center", b = "H * {3}" }}
      boundary = {{ all = "wall" }}
      time = {{ end = {4} }})toml",
                    width, height, relief,
                    std::array{"(relief - 0.3)", "floor(2 * relief)", "-exp(2 * relief)"}[seed % 3],
                    8 * width / std::sqrt(9.81 * height));
  }
};

TEST(ThinWater, RipplesOnALakeAmongRandomHillsDoNotGrow) {
  for (int seed = 0; seed < 6; ++seed) {
    const Terrain land(seed);
    Fields q = solve(land.text, {"initial.h=max(0, -b) * (1 + 1e-12 * sin(7 * i + j * j))"});
    EXPECT_LT(max_difference(q["hu"], Values(256)),
              1e-9 * std::sqrt(9.81 * std::pow(land.height, 3)))
        << seed;
  }
}

TEST(ThinWater, AFloodOverRandomHillsKeepsItsMassAndLosesEnergy) {
  for (int seed = 0; seed < 12; ++seed) {
    const Terrain land(seed);
    Solver solver(make_problem(
        land.text, bed_schemes[seed % 4] + Names{"initial.h=max(0, -b) + (i < 7 ? 0.3 * H : 0)"}));
    const double mass = sum(solver.values("h"));
    double before = energy_of_water(solver);
    for (int part = 1; part <= 4; ++part) {
      solver.advance_to(solver.problem().time.end * part / 8);
      EXPECT_LT(energy_of_water(solver), before) << seed;
      before = energy_of_water(solver);
    }
    EXPECT_GE(smallest(solver.values("h")), 0) << seed;
    EXPECT_NEAR(sum(solver.values("h")), mass, 1e-13 * mass) << seed;
    EXPECT_LT(solver.clock().steps, 1500) << seed;  // no film races away with the step
  }
}

TEST(ThinWater, NoFilmOnRoughGroundOutrunsFreeFall) {
  Solver solver(make_problem(
      water_on("-0.05 * x + 2 * sin(1e4 * x^2)", 0, 100, 200, 100),
      {"material.sampling=center", "initial.h=x < 20 ? 0.5 : 0", "boundary.all=wall"}));
  double fastest = 0;
  while (solver.time() < 100) {
    solver.step(100);
    const Values u = velocities(state_of(solver));
    fastest = std::max({fastest, largest(u), -smallest(u)});
  }
  EXPECT_LT(fastest, std::sqrt(2 * 9.81 * 5.5));  // no water gets beyond x = 30
}

TEST(ThinWater, AMirroredShoreHasTheMirroredFlow) {
  const auto with = [](const std::string& s) {
    return solve(water_on("s < -2 ? -3 : 0.2 * s + 0.1 * floor(s)", -8, 8, 64, 6),
                 {"define.s=" + s, "material.sampling=center", "boundary.all=wall",
                  "initial={sampling='center', h='max(0, (s < -4 ? 1 : 0) - b)'}"})["h"];
  };
  EXPECT_LT(max_difference(with("x"), reversed(with("-x"))), 1e-9);
}

TEST(RadialWater, KeepsItsVolumeOnADryBed) {
  const auto volume = [](const Values& h) {
    double total = 0;
    for (std::size_t i = 0; i < h.size(); ++i) total += (static_cast<double>(i) + 0.5) * h[i];
    return total;
  };
  for (const Names& change :
       {Names{}, Names{"scheme.method=classic"}, Names{"material.b=0.1 * x^2"},
        Names{"material={b='-0.1 * x', manning=0.05}"}}) {
    Solver solver(shipped_problem("radial_dam_break_1d",
                                  change + Names{cells(50), "initial.h=x < 0.5 ? 2 : 0",
                                                 "boundary.x_upper=wall", "time.end=5"}));
    const double before = volume(solver.values("h"));
    solver.advance_to(5);
    EXPECT_NEAR(volume(solver.values("h")), before, 1e-13 * before) << join(change);
  }
}

}  // namespace
}  // namespace sharpwave::test
