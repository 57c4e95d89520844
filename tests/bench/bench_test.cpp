// `bench` and its tuning. No test here asks for a speed.
#include <set>

#include "base/json.hpp"
#include "bench/candidates.hpp"
#include "bench/cases.hpp"
#include "bench/laps.hpp"
#include "bench/tables.hpp"
#include "build_paths.hpp"
#include "compile/module.hpp"
#include "device/runtime.hpp"
#include "modules/kernel_source.hpp"
#include "modules/tuning.hpp"
#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

using ExperimentBench = ProgramTest;

const std::string dam_file = source_path("problems/radial_dam_break_2d.toml");

Problem standard_problem(const std::string& name, const Names& overrides) {
  return read_problem(source_path("bench/" + name + ".toml"), built_in_equations(), overrides);
}

TEST(Bench, HasEachEquationInBothPrecisionsOnTwoGrids) {
  std::set<std::string> seen;
  for (const BenchCase& one : standard_cases({}, false)) {
    const Problem& problem = one.problem;
    seen.insert(one.name + problem.grid.describe() + problem.scheme.describe());
    EXPECT_EQ(problem.scheme.reconstruction, problem.model.default_reconstruction);
    EXPECT_EQ(problem.grid.cells.product() == 1 << 24, !one.is_small);
    EXPECT_TRUE(operations_of(problem).has_value());
  }
  EXPECT_EQ(seen.size(), 20U);
  EXPECT_EQ(standard_cases({"grid.cells=[30, 20, 10]"}, true).size(), 4U);
  EXPECT_EQ(standard_cases({"grid.cells=[30, 20]", "scheme.precision=single"}, true).size(), 3U);
}

TEST(Bench, CountsOnlyWhatItKnows) {
  // Ten stages read and write a state each, and two of them read three more between them.
  EXPECT_DOUBLE_EQ(bytes_of(standard_problem("euler_3d", {})), 8 * 5 * 2.3);
  EXPECT_DOUBLE_EQ(bytes_of(standard_problem("acoustics_2d", {"scheme.precision=single"})),
                   4 * (3 * 2.3 + 2));
  EXPECT_FALSE(operations_of(standard_problem("euler_2d", {"scheme.order=7"})).has_value());
}

TEST(Bench, TakesMediansAndEfficiencies) {
  const Spread spread = spread_of({5, 1, 2, 9});
  EXPECT_THAT((Values{spread.least, spread.median, spread.most}), testing::ElementsAre(1, 3.5, 9));
  Json rows = Json::array();
  for (const auto& [ranks, rate] : {std::pair{8, 30.0}, {2, 10.0}}) {
    rows.push_back({{"name", "a"},
                    {"grid", {4, 4}},
                    {"precision", "double"},
                    {"threads", 3},
                    {"ranks", ranks},
                    {"cell_stages_per_second", rate}});
  }
  add_scaling(rows);
  EXPECT_EQ(rows[0]["speedup"], 3);
  EXPECT_EQ(rows[0]["efficiency"], 0.75);
  EXPECT_THAT(scaling_table(rows, 4), HasSubstr("1.00 100%     3.00  75%"));
}

TEST_F(ExperimentBench, TimesAFileThatEndsSoonerThanItsLaps) {
  const Outcome outcome = sharpwave({"bench", dam_file, "--json", "--set", "grid.cells=[64, 48]",
                                     "--set", "time={end=0.1, dt=0.01, max_steps=2}"});
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  const Json results = Json::parse(outcome.out);
  ASSERT_EQ(results["cases"].size(), 1U);
  const Json& row = results["cases"][0];
  const double rate = row["cell_stages_per_second"];
  EXPECT_EQ(row["name"], "radial_dam_break_2d");
  EXPECT_TRUE(0 < row["slowest"] && row["slowest"] <= rate && rate <= row["fastest"]);
  // Every cell counts, though most of them are quiet.
  EXPECT_NEAR(rate * row["seconds_per_step"].get<double>(), 10 * 64 * 48, 1e-5);
  EXPECT_DOUBLE_EQ(row["share_of_bandwidth"],
                   rate * 8 * 3 * 2.3 / results["machine"]["bytes_per_second"].get<double>());
  EXPECT_GT(row["share_of_flops"], 0);
  EXPECT_TRUE(is_compiled(specialised_kernels(shipped_problem("radial_dam_break_2d"),
                                              shipped_problem("radial_dam_break_2d").scheme)));
}

TEST_F(ExperimentBench, ComparesThreadsOnACpuOnly) {
  const Outcome outcome =
      sharpwave({"bench", dam_file, "--json", "--set", "grid.cells=[64, 48]", "--threads", "1,2"});
  ASSERT_EQ(outcome.code, build_info().is_gpu ? 2 : 0) << outcome.err;
  if (build_info().is_gpu) return;
  const Json rows = Json::parse(outcome.out)["cases"];
  EXPECT_EQ(rows.at(0)["threads"], 2);
  EXPECT_EQ(rows.at(1)["threads"], 1);
  EXPECT_THAT(outcome.err, HasSubstr("efficiency, by the number of threads"));
}

TEST_F(ExperimentBench, GoesOnAfterAFileThatFails) {
  write("bad.toml", make_problem(dam_1d, {"event=[{time=0.01, state={h=-1}}]"}).resolved);
  write("good.toml", make_problem(dam_1d).resolved);
  const Outcome outcome = sharpwave({"bench", "bad.toml", "good.toml", "--json"});
  EXPECT_EQ(outcome.code, 3);
  const Json results = Json::parse(outcome.out);
  EXPECT_EQ(results["cases"].at(0)["name"], "good");
  EXPECT_THAT(results["failures"].value("bad", ""), HasSubstr("the event"));
  EXPECT_EQ(results["complete"], false);
}

TEST_F(ExperimentBench, RefusesBadInput) {
  for (const auto& [words, reason] : std::vector<std::pair<Names, std::string>>{
           {{"--threads", "0"}, "--threads: expected"},
           {{"--threads", "1,two"}, "not 'two'"},
           {{"--set", "scheme.oder=7"}, "did you mean 'order'"},
           {{dam_file, "--set", "initial.h=-1"}, "initial.h"}}) {
    const Outcome outcome = sharpwave(Names{"bench"} + words);
    EXPECT_EQ(outcome.code, 2);
    EXPECT_THAT(outcome.err, HasSubstr(reason));
  }
}

TEST(Candidates, FitTheGpu) {
  const Gpu gpus[] = {{"H100", "sm_90", 132, 32, 228 * 1024, 48 * 1024},
                      {"T4", "sm_75", 40, 32, 64 * 1024, 48 * 1024},
                      {"MI250X", "gfx90a", 110, 64, 64 * 1024, 64 * 1024}};
  for (const Gpu& gpu : gpus) {
    const auto all = candidates(Aspect::teams, {}, standard_problem("euler_3d", {}), gpu);
    EXPECT_GE(all.size(), 6U);
    for (const Tuning& tuning : all) {
      const int teams = 65536 / (tuning.strip * tuning.registers);
      const int bytes = 8 * (tuning.shared_doubles + tuning.strip + 2);
      EXPECT_TRUE(teams > 0 && tuning.registers <= 255 && tuning.shared_doubles > 0);
      EXPECT_LE(bytes, gpu.shared_bytes_per_team) << describe(tuning);
      EXPECT_LE(teams * bytes, gpu.shared_bytes) << describe(tuning);
    }
  }
}

TEST_F(ExperimentBench, NoCandidateChangesABit) {
  Problem problem = standard_problem("acoustics_3d", {"grid.cells=[150, 37, 9]", "time.end=0.03"});
  const Fields usual = solve(problem);
  problem.model.code.general.clear();
  problem.tuning = candidates(Aspect::teams, {}, problem, gpu_in_use()).front();
  for (const Tuning& tuning : candidates(Aspect::rows, *problem.tuning, problem, gpu_in_use())) {
    problem.tuning = tuning;
    EXPECT_EQ(max_difference(solve(problem, {true, true}), usual), 0) << describe(tuning);
  }
}

TEST_F(ExperimentBench, LaterRunsFindATuningUnlessItIsOfNoUse) {
  setenv("SHARPWAVE_CACHE", path("cache").c_str(), 1);
  const Problem problem = make_problem(dam_1d);
  const auto rows_found = [&] { return Solver(problem).tuning().rows; };
  EXPECT_EQ(rows_found(), 0);
  keep_tuning(problem, problem.scheme, {0, 0, 0, 5});
  EXPECT_EQ(rows_found(), 5);
  const Problem other = make_problem(dam_1d, {"scheme.order=7"});
  EXPECT_TRUE(kept_tuning(other, other.scheme).is_usual());

  for (const auto& file : std::filesystem::directory_iterator(path("cache"))) {
    if (file.path().extension() == ".tuning")
      write_atomically(file, "0 0 0 6" + contents(file).substr(7));
  }
  EXPECT_EQ(rows_found(), 0);
  keep_tuning(problem, problem.scheme, {64, 128, 0, 5});  // whose kernel is not there
  EXPECT_EQ(rows_found(), 0);
  setenv("SHARPWAVE_CACHE", SHARPWAVE_BUILD_CACHE, 1);
}

TEST_F(ExperimentBench, TuningKeepsAChoiceAndTheBits) {
  write("p.toml", make_problem(dam_1d, {cells(3000), "time.end=0.01"}).resolved);
  const auto own_cache = [&] { setenv("SHARPWAVE_CACHE", path("cache").c_str(), 1); };
  ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "before"}).code, 0);
  const Outcome outcome = sharpwave({"bench", "p.toml", "--tune"}, own_cache);
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("times the rate of the best so far"));
  const std::vector<Path> files(std::filesystem::directory_iterator(path("cache")), {});
  EXPECT_THAT(files, testing::Contains(testing::Property(&Path::extension, ".tuning")));
  ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "after"}, own_cache).code, 0);
  expect_same_run("before", "after");
}

}  // namespace
}  // namespace sharpwave::test
