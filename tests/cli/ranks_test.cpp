// Runs under mpirun.
#include <regex>

#include "base/json.hpp"
#include "build_paths.hpp"
#include "device/runtime.hpp"
#include "io/run_folder.hpp"
#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

class Ranks : public ProgramTest {
 protected:
  Outcome on_ranks(int ranks, const Names& arguments, const Names& command = program()) const {
    // This process has started MPI for itself, and mpirun must not take that for its own set-up.
    Names clean{"env",
                "-i",
                std::string("PATH=") + std::getenv("PATH"),
                "HOME=" + path("").string(),
                "OMP_NUM_THREADS=1",
                std::string("SHARPWAVE_CACHE=") + std::getenv("SHARPWAVE_CACHE"),
                "OMPI_ALLOW_RUN_AS_ROOT=1",
                "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
                "OMPI_MCA_rmaps_base_oversubscribe=1",
                "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe"};
    for (const std::string name :
         {"LD_LIBRARY_PATH", "CUDA_VISIBLE_DEVICES", "ROCR_VISIBLE_DEVICES"}) {
      if (const char* value = std::getenv(name.c_str())) clean.push_back(name + "=" + value);
    }
    return wait_for(start(clean +
                          Names{"timeout", "300", SHARPWAVE_MPIEXEC, "-n", std::to_string(ranks)} +
                          command + arguments));
  }

  void expect_same_on_any_ranks(const std::string& text, const Names& overrides) const {
    write("p.toml", make_problem(text, overrides).resolved);
    for (int ranks = 1; ranks <= 4; ++ranks) {
      const Outcome outcome = on_ranks(
          ranks, {"run", "p.toml", "--overwrite", "--json", "--out", std::to_string(ranks)});
      ASSERT_EQ(outcome.code, 0) << outcome.err;
      EXPECT_EQ(json_number(outcome.out, "ranks"), ranks);
      expect_same_run("1", std::to_string(ranks));
    }
  }

  static void expect_one_message(const Outcome& outcome, int code, const std::string& reason) {
    EXPECT_EQ(outcome.code, code) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr(reason));
    EXPECT_EQ(outcome.err.find("sharpwave: "), outcome.err.rfind("sharpwave: ")) << outcome.err;
  }
};

TEST_F(Ranks, BenchScalesOverPowersOfTwo) {
  write("p.toml", make_problem(dam_1d, {cells(2000)}).resolved);
  const Outcome outcome = on_ranks(3, {"bench", "p.toml", "--json"});
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  std::vector<int> ranks;
  const Json results = Json::parse(outcome.out);
  for (const Json& row : results["cases"]) ranks.push_back(row["ranks"]);
  EXPECT_THAT(ranks, testing::ElementsAre(3, 2, 1));
  EXPECT_THAT(outcome.err, HasSubstr("efficiency, by the number of ranks"));
}

TEST_F(Ranks, AgreeToTheBitWithEveryKindOfBoundary) { expect_same_on_any_ranks(eventful, {}); }

TEST_F(Ranks, AgreeOnSourcesAtTheSidesAndOnBackflow) {
  const Names forced_gas{
      "equation={name='euler'}",
      "initial={rho='exp(-y) + hump', u='0.3 * sin(9 * y)', p='exp(-y)'}",
      "source={rho_v='-rho', energy='-rho_v + ((x - 0.5)^2 + y^2 < 1e-4) * sin(9 * t) * p'}",
      "boundary.y_lower=wall"};
  expect_same_on_any_ranks(
      water_2d, forced_gas + Names{"boundary.y_upper=extrapolate", "grid.cells=[50, 9]"});
  expect_same_on_any_ranks(water_2d,
                           forced_gas + Names{"boundary.all={type='outlet', p='exp(-y)'}"});
}

TEST_F(Ranks, AgreeOnBlocksCutAcrossXOrY) {
  expect_same_on_any_ranks(eventful, {"grid.cells=[131, 7]", form("wave")});
  expect_same_on_any_ranks(eventful, {"grid.cells=[5, 13]", form("component")});
}

TEST_F(Ranks, AgreeOnGaugesAndMapsBesideAnInterface) {
  expect_same_on_any_ranks(
      sound_2d, {"boundary={all='wall', y_lower='periodic', y_upper='periodic'}",
                 "output={frames=2, fields=['energy']}", "average.fields=['p', 'energy']",
                 "extremes={fields=['energy'], arrival={p=0.1}}",
                 "gauge=[{position=[0.5, 0.5]}, {position=[0.48, 0]}, {position=[0.7, 0.6]}]"});
}

TEST_F(Ranks, AgreeWithASourceAndAMovingBed) { expect_same_on_any_ranks(eventful, forced); }

TEST_F(Ranks, AgreeOnARiverWithFrictionAndOnShocksAtAMixedSide) {
  expect_same_on_any_ranks(
      water_2d, {"material={b='0.2 * abs(y - 0.4) - 0.1 * x * x', manning=0.1}", "initial={h=0}",
                 "boundary={all='extrapolate', x_lower={type='discharge', discharge=0.01}, "
                 "y_upper={type='discharge', discharge='0.01 * x'}}",
                 "time.end=3", "output.frames=1"});
  expect_same_on_any_ranks(*read_bytes(source_path("problems/double_mach.toml")),
                           {"grid.cells=[48, 26]", "time.end=0.05", "output={frames=1}"});
}

TEST_F(Ranks, AgreeWhereMostOfTheGridSleeps) {
  expect_same_on_any_ranks(water_2d, {"grid.cells=[150, 120]", "time.end=0.1", "output.frames=1",
                                      "initial={h='1 + (abs(x - 0.45) + y < 0.1)'}"});
}

TEST_F(Ranks, AgreeInSinglePrecision) {
  expect_same_on_any_ranks(eventful, {"scheme.precision=single", "grid.cells=[131, 7]"});
}

TEST_F(Ranks, OneCompilesForAll) {
  setenv("SHARPWAVE_CACHE", path("cache").c_str(), 1);
  const Outcome outcome =
      on_ranks(3, {"run", source_path("problems/buckley_leverett.toml"), "--no-output"});
  setenv("SHARPWAVE_CACHE", SHARPWAVE_BUILD_CACHE, 1);
  expect_one_message(outcome, 0, "compiling the kernel for custom");
}

TEST_F(Ranks, AgreeWithTheClassicScheme) {
  expect_same_on_any_ranks(eventful, {"scheme.method=classic", "initial.h=1 + x"});
}

TEST_F(Ranks, AgreeIn1dWithASource) {
  expect_same_on_any_ranks(dam_1d, {"equation.geometry=radial", "grid.lower=[0]",
                                    "initial.h=1 + (x < 0.4)", cells(101)});
}

TEST_F(Ranks, AgreeWithWideStencilsSmoothBedsAndFaceQuadrature) {
  expect_same_on_any_ranks(eventful,
                           {"scheme.order=9", "scheme.integrator=ssprk33", "time.end=0.3"});
  expect_same_on_any_ranks(eventful, {"scheme.smooth_bed=true"});
  expect_same_on_any_ranks(
      eventful,
      {"scheme.multidimensional=true", "material={capacity='1 + x'}", "grid.cells=[75, 22]",
       "boundary.y_upper={type='inflow', hv='-0.001 * capacity * x'}"});
}

TEST_F(Ranks, ShareTheCpusOfTheirJob) {
  if (build_info().is_gpu) GTEST_SKIP() << "no CPU steps the solution";
  const Names unset{"env", "-u", "OMP_NUM_THREADS"};
  const Names unbound = Names{"--bind-to", "none"} + unset;
  const Outcome alone = on_ranks(1, {"info"}, unbound + program());
  EXPECT_EQ(alone.err, "");
  const int cpus = std::stoi(alone.out.substr(alone.out.find("threads") + 7));
  EXPECT_THAT(on_ranks(2, {"info"}, unbound + program()).out,
              HasSubstr(fmt::format("threads   {}\n", std::max(1, cpus / 2))));
  if (cpus == 1) return;
  const Names bound{"--use-hwthread-cpus", "--bind-to", "hwthread"};
  EXPECT_THAT(on_ranks(1, {"info"}, bound + unset + program()).err, HasSubstr("stay idle"));
  expect_one_message(on_ranks(2, {"info"}, bound + Names{"env", "OMP_NUM_THREADS=2"} + program()),
                     0, "2 threads take turns");
  expect_one_message(on_ranks(2, {"info"}, unbound + Names{"OMP_PROC_BIND=true"} + program()), 0,
                     "to the same CPUs");
}

TEST_F(Ranks, RefuseToSolveDifferentProblemsAsOne) {
  write("p.toml", dam_1d);
  const Names run = program() + Names{"run", "p.toml", "--no-output"};
  expect_one_message(on_ranks(1, Names{":", "-n", "1"} + run + Names{"--set", cells(60)}, run), 2,
                     "different arguments");
}

TEST_F(Ranks, EachHasItsOwnLimitOfAddressSpace) {
  write("p.toml", dam_1d);
  const Names limited = Names{"prlimit", "--as=2000000000"} + program();
  const auto check = [&](int ranks) {
    return on_ranks(ranks, {"check", "p.toml", "--set", cells(130'000'000)}, limited);
  };
  expect_one_message(check(1), 2, "ulimit -v");
  EXPECT_EQ(check(4).code, 0);
}

TEST_F(Ranks, AgreeOnEulerIn3d) { expect_same_on_any_ranks(gas_3d, {}); }

TEST_F(Ranks, RestartOnAnotherNumberOfRanks) {
  write("p.toml", eventful);
  ASSERT_EQ(on_ranks(1, {"run", "p.toml", "--out", "whole"}).code, 0);
  ASSERT_EQ(on_ranks(3, {"run", "p.toml", "--out", "o", "--set", "time.end=0.3", "--set",
                         "output.frames=3"})
                .code,
            0);
  EXPECT_EQ(
      on_ranks(4, {"run", "p.toml", "--out", "o", "--restart", "--max-wall-time", "1e-9"}).code, 5);
  ASSERT_EQ(on_ranks(2, {"run", "p.toml", "--out", "o", "--restart"}).code, 0);
  expect_same_run("whole", "o");
}

TEST_F(Ranks, GiveTheSameStudy) {
  write("p.toml", water_2d);
  const auto study = [&](int ranks) {
    const Outcome outcome =
        on_ranks(ranks, {"converge", "p.toml", "--cells", "18,27,54", "--json"});
    EXPECT_EQ(outcome.code, 0) << outcome.err;
    return std::regex_replace(outcome.out, std::regex("\"seconds\":[^,]*"), "");
  };
  EXPECT_EQ(study(1), study(3));
}

TEST_F(Ranks, AFailureOnOneEndsAllWithOneMessage) {
  write("p.toml", dam_1d);
  const Names run{"run", "p.toml", "--out", "o", "--overwrite", "--set"};
  expect_one_message(on_ranks(3, run + Names{"initial.h=x < 0.9 ? 1 : -1"}), 2,
                     "h = -1 in cell (95)");
  expect_one_message(
      on_ranks(2, run + Names{"material.b=0.1 * (x > 0)", "--set", "equation.solver=roe"}), 2,
      "not flat");
  expect_one_message(on_ranks(4, run + Names{cells(11)}), 2, "too many");
  expect_one_message(
      on_ranks(3, run + Names{"boundary.x_upper={type='inflow', hu='0 * sqrt(0.1 - t)'}"}), 3,
      "boundary.x_upper.hu is not finite");
  EXPECT_NEAR(sum(read_frame(path("o/checkpoint.h5"))["h"]), 150, 1e-9);
  expect_one_message(on_ranks(2, {"run", "p.toml", "--out", "p.toml/o"}), 4,
                     "cannot make the folder");
  const Path lone = Path(SHARPWAVE_PROGRAM).parent_path() / "tests/lone_failure";
  expect_one_message(on_ranks(3, {"run", "p.toml", "--no-output"}, {lone.string()}), 4,
                     "out of memory");
}

TEST_F(Ranks, AFullDiskEndsAllAndPublishesNothing) {
  write("p.toml", eventful);
  std::filesystem::create_directory(path("o"));
  std::filesystem::create_symlink("/dev/full", draft_of(path("o/frame_0002.h5")));
  expect_one_message(on_ranks(2, {"run", "p.toml", "--out", "o"}), 4,
                     "cannot write o/frame_0002.h5");
  EXPECT_EQ(frames_in(path("o")), (std::vector{0, 1}));
}

TEST_F(Ranks, AgreeOnMixedCellsFaceVelocitiesAndTheEnergy) {
  expect_same_on_any_ranks(sound_2d, {"material.rho=disc ? 300 : 1", "scheme.order=7"});
  const auto media_case = [](const std::string& name) {
    return contents(source_path("tests/media/cases/" + name + ".toml"));
  };
  expect_same_on_any_ranks(media_case("swirl"), {"scheme.method=classic", "time.end=0.2"});
  write("p.toml", media_case("air_and_water_layers"));
  expect_one_message(on_ranks(3, {"run", "p.toml", "--no-output", "--set", form("wave"), "--set",
                                  "boundary.x_upper=extrapolate"}),
                     3, "is unstable in this medium");
}

}  // namespace
}  // namespace sharpwave::test
