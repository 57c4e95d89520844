// A cell that holds two materials gets the mean of rho and the harmonic mean of K.
#include "io/hdf5_file.hpp"
#include "media/media.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

constexpr double air_modulus = 1.2 * 343 * 343;
constexpr double water_modulus = 1000.0 * 1480 * 1480;

void expect_share_of_air(const HostField& material, const Index3& cell, double share) {
  const double rho = material(0, cell);
  EXPECT_NEAR(rho, 1.2 * share + 1000 * (1 - share), 1e-8);
  EXPECT_NEAR(
      rho * std::pow(material(1, cell), 2) * (share / air_modulus + (1 - share) / water_modulus), 1,
      1e-10);
}

TEST(MixedCells, AnAirGapStopsSoundWhereverItLies) {
  for (const std::string x0 : {"0.5000", "0.5025", "0.5001", "0.5037"}) {
    const Values p = solve(media_case("air_gap", {"define.x0=" + x0}))["p"];
    // The gap is not resolved, least of all by a sliver of air. Plain means would pass 0.95.
    EXPECT_NEAR(largest({p.begin() + 110, p.end()}) / 0.0023, 1, x0 == "0.5001" ? 0.7 : 0.25) << x0;
  }
}

TEST(MixedCells, HoldEachMaterialsTrueShare) {
  Dice dice(1);
  for (int n = 0; n < 20; ++n) {
    const double share = dice.between(0.001, 0.999);
    const Solver solver(media_case("air_gap", {fmt::format("define.x0={}", 0.5 + share / 200)}));
    expect_share_of_air(solver.material(), {100, 0, 0}, 1 - share);
    expect_share_of_air(solver.material(), {101, 0, 0}, share);
    EXPECT_EQ(solver.material()(1, {99, 0, 0}), 1480);
  }
}

TEST(MixedCells, AddUpToTheVolumeOfADiscAndOfABall) {
  const auto volume = [](const Names& changes) {
    const Solver solver(make_problem(sound_2d, changes));
    const HostField& m = solver.material();
    double by_mass = 0;
    double by_compliance = 0;
    for_cells(m.block, [&](const Index3& cell) {
      by_mass += (m(0, cell) - 1) / 2;
      by_compliance += (1 / (m(0, cell) * std::pow(m(1, cell), 2)) - 1) / (1 / 1.08 - 1);
    });
    EXPECT_NEAR(by_mass, by_compliance, 1e-9);
    return by_mass * solver.problem().grid.cell_volume();
  };
  EXPECT_NEAR(volume({}) / (M_PI * 0.04), 1, 1e-3);
  EXPECT_NEAR(volume({"grid={lower=[0, 0, 0], upper=[1, 1, 1], cells=[9, 10, 11]}",
                      "define.disc=(x - 0.7)^2 + (y - 0.4)^2 + (z - 0.5)^2 < 0.04"}) /
                  (4 * M_PI / 3 * 0.008),
              1, 3e-3);
}

TEST(MixedCells, KeepPointValuesIfAskedTo) {
  const Solver solver(media_case("air_gap", {"material.sampling=center", "define.x0=0.502"}));
  EXPECT_EQ(solver.material()(0, {100, 0, 0}), 1.2);
  EXPECT_EQ(solver.material()(1, {100, 0, 0}), 343);
  EXPECT_EQ(solver.material()(1, {101, 0, 0}), 1480);
}

TEST(MixedCells, StayAtRestWithAStrainThatIsGivenLayerByLayer) {
  const Problem problem =
      media_case("stressed_rod", {"define.k=mod(x, 0.0317) < 0.011 ? 1 : 4", "material.K=k",
                                  "initial.strain=1 / k", "time.end=0.1"});
  EXPECT_LT(max_difference(solve(problem)["momentum"], Values(200)), 1e-12);
}

TEST(MixedCells, OfNoiseTakeThePlainRule) {
  const Names noise{"material.rho=1 + mod(43758.5 * sin(12.9898 * x + 78.233 * y), 1)"};
  const Problem problem = make_problem(sound_2d, noise);
  Problem plain = problem;
  for (FieldSource& source : plain.material) source.resolves_jumps = false;
  EXPECT_EQ(Solver(problem).material()(0, {3, 4, 0}), Solver(plain).material()(0, {3, 4, 0}));
}

TEST(MixedCells, MustBePositiveThroughout) {
  EXPECT_THAT(refusal(sound_1d, {"material.c=x > 0.03 && x < 0.045 ? -1 : 1"}),
              testing::ContainsRegex("material.c.*must be positive, but is -1 in cell"));
}

using MixedCellsInFiles = ProgramTest;

TEST_F(MixedCellsInFiles, ComeFromDataThatAreFinerThanTheGrid) {
  std::string table = "x,rho,c,K\n";
  for (int i = 0; i < 2000; ++i) {  // ten to a cell, and three of air in cell 100
    const bool is_air = i >= 1002 && i < 1005;
    table += fmt::format("{},{},{},{}\n", (i + 0.5) / 2000, is_air ? 1.2 : 1000,
                         is_air ? 343 : 1480, is_air ? air_modulus : water_modulus);
  }
  write("layers.csv", table);
  const auto from_file = [&](const std::string& field) {
    return fmt::format("material.{}={{file='{}'}}", field, path("layers.csv").string());
  };
  const Names gap{"define.gap=x > 0.501 && x < 0.5025"};
  for (const Names& data :
       {Names{from_file("rho"), from_file("c")}, Names{from_file("rho")}, Names{from_file("c")}}) {
    expect_share_of_air(Solver(media_case("air_gap", gap + data)).material(), {100, 0, 0}, 0.3);
  }
  // A formula keeps its own jumps, between the samples of the other field.
  const Solver sliver(media_case("air_gap", {from_file("rho"), "material.c=x < 0.2501 ? 1 : 30"}));
  EXPECT_NEAR(std::pow(sliver.material()(1, {50, 0, 0}), -2), 0.02 + 0.98 / 900, 1e-12);
  const Solver rod(media_case("stressed_rod", {from_file("K")}));
  EXPECT_NEAR(rod.material()(1, {100, 0, 0}) * (0.3 / air_modulus + 0.7 / water_modulus), 1, 1e-12);
}

TEST_F(MixedCellsInFiles, ComeFromATableOfTheLayersEdges) {
  write("gap.csv",
        "x,rho,c\n0,1000,1480\n0.502,1000,1480\n0.5020000000000002,1.2,343\n0.503,1.2,343\n"
        "0.5030000000000002,1000,1480\n1,1000,1480\n");
  const std::string data = fmt::format("{{file='{}'}}", path("gap.csv").string());
  const Solver solver(media_case("air_gap", {"material.rho=" + data, "material.c=" + data}));
  expect_share_of_air(solver.material(), {100, 0, 0}, 0.2);
}

TEST(MixedCells, ShareTheSymmetriesOfADiscAndABall) {
  for (const bool is_ball : {false, true}) {
    const Solver solver(make_problem(
        sound_2d, is_ball ? Names{"grid={lower=[-1, -1, -1], upper=[1, 1, 1], cells=[7, 7, 7]}",
                                  "define.disc=x^2 + y^2 + z^2 < 0.43"}
                          : Names{"grid={lower=[-1, -1], upper=[1, 1], cells=[23, 23]}",
                                  "define.disc=x^2 + y^2 < 0.43"}));
    const HostField& m = solver.material();
    for_cells(m.block, [&](const Index3& i) {
      ASSERT_NEAR(m(1, i), m(1, {i[1], i[0], i[2]}), 1e-13);
      ASSERT_NEAR(m(1, i), m(1, {m.block.end[0] - 1 - i[0], i[1], i[2]}), 1e-13);
    });
  }
}

TEST_F(MixedCellsInFiles, LeaveCoarserDataInterpolated) {
  write("ramp.csv", "x,K\n0,1\n1,5\n");
  const Solver rod(media_case(
      "stressed_rod", {fmt::format("material.K={{file='{}'}}", path("ramp.csv").string())}));
  EXPECT_NEAR(rod.material()(1, {100, 0, 0}), 1 + 4 * 0.5025, 1e-14);
}

// The folder is from a release that took the plain means of rho and c.
TEST_F(MixedCellsInFiles, KeepTheirMaterialWhenAnOlderRunIsContinued) {
  std::filesystem::copy(source_path("tests/format_v1_sound"), path("old"));
  const auto speeds = [&] {
    return Hdf5File(path("old/material.h5"), Hdf5File::Mode::read).read("material/c");
  };
  const Values before = speeds();
  const auto restart = [&](const std::string& change) {
    return sharpwave({"run", "old/problem.toml", "--out", "old", "--restart", "--set", change});
  };
  for (const char* end : {"time.end=0.4", "time.end=0.6"}) {
    const Outcome outcome = restart(end);
    EXPECT_EQ(outcome.code, 0) << outcome.err;
    EXPECT_LT(max_difference(speeds(), before), 1e-14);
  }
  EXPECT_THAT(restart("material.c=2").err, HasSubstr("a restart cannot change it"));
}

}  // namespace
}  // namespace sharpwave::test
