// `verify` passes, and can fail.
#include "verify/verify.hpp"

#include "base/json.hpp"
#include "compile/toolchain.hpp"
#include "io/run_folder.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

namespace fs = std::filesystem;

class ExperimentVerify : public ProgramTest {
 protected:
  /// Runs a copy of the program whose list holds one case.
  Outcome verify_only(const std::string& name, const std::string& keys) {
    if (!fs::exists(path("sharpwave"))) {
      fs::copy_file(program()[0], path("sharpwave"));
      for (const char* part : {"lib", "include"})
        fs::create_directory_symlink(toolchain().home / part, path(part));
      fs::create_directories(path("share/sharpwave"));
      fs::copy(source_path("verify"), path("share/sharpwave/verify"), fs::copy_options::recursive);
    }
    write("share/sharpwave/verify/cases.toml",
          fmt::format("set = ['output={{frames=1}}', 'time.max_steps=100']\n"
                      "[[case]]\nname = '{0}'\nfile = '{0}.toml'\n{1}\n",
                      name, keys));
    return wait_for(start({"./sharpwave", "verify"}));
  }
};

TEST_F(ExperimentVerify, PassesInBothPrecisions) {
  const Outcome outcome = sharpwave({"verify", "--json"});
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  const Json results = Json::parse(outcome.out);
  EXPECT_EQ(results["passed"], true);
  std::map<std::string, int> exact;
  for (const Json& row : results["cases"])
    exact[row["precision"]] += row["exact"].is_null() ? 0 : 1;
  EXPECT_GT(std::min(exact["double"], exact["single"]), 0);
}

TEST_F(ExperimentVerify, MissesTheSlightestChange) {
  const auto expect_miss = [&](const std::string& name, const std::string& keys,
                               const std::string& reason) {
    const Outcome outcome = verify_only(name, keys);
    EXPECT_EQ(outcome.code, 3) << keys << outcome.err;
    EXPECT_THAT(outcome.out, testing::ContainsRegex("MISS: " + reason));
  };
  EXPECT_EQ(verify_only("water_vortex", "set = []\nallowed_error = 2e-2").code, 0);
  expect_miss("water_vortex", "set = ['equation.gravity=1.00000001']", "state/h");
  expect_miss("water_vortex", "set = ['initial.h=depth + 1e-9 * (x > 3.7 && y > 3.6)']",
              "state/h.* in cell .2[67], 2[23]");
  expect_miss("water_vortex", "set = ['equation.gravity=2']\nstored = false\nallowed_error = 2e-2",
              "state/h");
  expect_miss("water_vortex", "set = ['time.max_steps=1']", "the run failed");
  expect_miss("observers", "set = ['scheme.reconstruction=component', 'extremes.arrival.late=9']",
              "arrival/late.* is -?nan");
  expect_miss("observers", "set = ['scheme.reconstruction=component', 'gauge=[{position=[0, 0]}]']",
              ".* in row .* of gauges.csv");

  for (const char* file : {"totals.csv", "frame_0001.h5"}) {
    write(std::string("share/sharpwave/verify/stored/water_vortex/") + file, "time\nabc\n");
    const Outcome damaged = verify_only("water_vortex", "set = []");
    EXPECT_EQ(damaged.code, 4);
    EXPECT_THAT(damaged.err, HasSubstr(file));
  }
}

TEST_F(ExperimentVerify, WouldMissAKernelThatDoesNothing) {
  for (const VerifyCase& one : verify_cases()) {
    Solver solver(one.problem);
    const Fields start = state_of(solver);
    if (one.stored) {
      EXPECT_GT(max_difference(start, read_frame(*one.stored / file_names::frame(1))), 1e-3)
          << one.name;
    }
    if (!one.allowed_error) continue;
    double change = 0;
    for (const auto& [name, values] : exact_solution(one.problem))
      change = std::max(change, max_difference(start.at(name), values));
    EXPECT_GT(change, 4 * *one.allowed_error) << one.name;
  }
}

}  // namespace
}  // namespace sharpwave::test
