#include "io/hdf5_file.hpp"
#include "io/run_folder.hpp"
#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

namespace fs = std::filesystem;

class Restart : public ProgramTest {
 protected:
  Restart() {
    write("p.toml", eventful);
    EXPECT_EQ(sharpwave({"run", "p.toml", "--out", "whole"}).code, 0);
  }

  /// A copy of the whole run, as if it had got no further than this frame.
  void cut_after(int frame) const {
    fs::remove_all(path("cut"));
    fs::copy(path("whole"), path("cut"));
    for (int later = frame + 1; later <= 6; ++later)
      fs::remove(path("cut") / file_names::frame(later));
  }

  Outcome restart(const Names& options = {}) const {
    return sharpwave(Names{"run", "p.toml", "--out", "cut", "--restart"} + options);
  }
};

TEST_F(Restart, FromAnyFrameGivesTheBitsOfTheUnbrokenRun) {
  for (int frame = -1; frame <= 6; ++frame) {
    cut_after(frame);
    const Outcome outcome = restart();
    ASSERT_EQ(outcome.code, 0) << outcome.err;
    expect_same_run("whole", "cut");
  }
}

TEST_F(Restart, FromACheckpointAfterEveryStepGivesThemToo) {
  const Names one_step{"--max-wall-time", "1e-9"};
  Outcome outcome = sharpwave(Names{"run", "p.toml", "--out", "cut"} + one_step);
  EXPECT_THAT(outcome.err, HasSubstr("run p.toml --out cut --restart"));
  int pieces = 1;
  for (; outcome.code == 5 && pieces < 200; ++pieces) outcome = restart(one_step);
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_EQ(pieces, json_number(contents(path("whole/run.json")), "steps"));
  expect_same_run("whole", "cut");
  EXPECT_FALSE(fs::exists(path("cut/checkpoint.h5")));
}

TEST_F(Restart, ExtendsTheEndTime) {
  ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "cut", "--set", "time.end=0.3", "--set",
                       "output.frames=3"})
                .code,
            0);
  ASSERT_EQ(restart().code, 0);
  expect_same_run("whole", "cut");
  EXPECT_THAT(contents(path("cut/problem.1.toml")), HasSubstr("frames = 3"));
}

TEST_F(Restart, PassesOverATruncatedNewestFrame) {
  cut_after(4);
  fs::resize_file(path("cut/frame_0004.h5"), fs::file_size(path("cut/frame_0004.h5")) - 100);
  const Outcome outcome = restart();
  ASSERT_EQ(outcome.code, 0);
  EXPECT_THAT(outcome.err, testing::ContainsRegex(
                               "frame_0004.h5: truncated.*continuing from cut/frame_0003.h5"));
  EXPECT_THAT(outcome.err, testing::Not(HasSubstr("HDF5-DIAG")));
  expect_same_run("whole", "cut");
}

TEST_F(Restart, RefusesAnotherProblemAndNamesTheDifference) {
  cut_after(3);
  const std::pair<std::string, std::string> changes[] = {
      {"grid.cells=[44, 22]", "grid.cells: is [44, 22] here, but [43, 22]"},
      {"grid.upper=[2, 1]", "grid.upper"},
      {"equation.gravity=2", "equation.gravity: is 2 here, but 1"},
      {"material.b=0", "material.b"},
      {"gauge=[]", "gauge"},
      {"event=[]", "event"},
      {"average.from=0.1", "average"},
      {"time.end=0.2", "already at t = 0.3"}};
  for (const auto& [change, reason] : changes) {
    const Outcome outcome = restart({"--set", change});
    EXPECT_EQ(outcome.code, 2) << change;
    EXPECT_THAT(outcome.err, HasSubstr(reason));
  }
  EXPECT_EQ(contents(path("cut/gauges.csv")), contents(path("whole/gauges.csv")));
  EXPECT_EQ(sharpwave({"run", "p.toml", "--restart"}).code, 2);
  EXPECT_EQ(sharpwave({"run", "p.toml", "--restart", "--out", "typo"}).code, 2);
}

TEST_F(Restart, WorksIn3dWithAnotherSchemeToo) {
  write("p.toml",
        make_problem(gas_3d, {"grid.cells=[6, 7, 5]", "scheme={order=7, integrator='ssprk33'}"})
            .resolved);
  ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "whole", "--overwrite"}).code, 0);
  cut_after(1);
  ASSERT_EQ(restart().code, 0);
  expect_same_run("whole", "cut");
}

using Format = ProgramTest;

// Every later release must pass this test, with the folder as it is.
TEST_F(Format, Version1OpensAndContinues) {
  fs::copy(source_path("tests/format_v1"), path("old"));
  const Outcome outcome = sharpwave({"run", "old/problem.toml", "--out", "old", "--restart"});
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("continuing from old/checkpoint.h5"));
  ASSERT_EQ(sharpwave({"run", "old/problem.toml", "--out", "new"}).code, 0);
  for (const char* name : {"frame_0001.h5", "frame_0002.h5"}) {
    const Hdf5File continued(path("old") / name, Hdf5File::Mode::read);
    const Hdf5File fresh(path("new") / name, Hdf5File::Mode::read);
    for (const char* dataset : {"state/h", "state/hu", "fields/surface", "mean/hu", "rms/hu"}) {
      EXPECT_LT(max_difference(continued.read(dataset), fresh.read(dataset)), 1e-12) << dataset;
    }
  }
  EXPECT_LT(max_difference(read_csv(path("old/gauges.csv")), read_csv(path("new/gauges.csv"))),
            1e-12);
}

}  // namespace
}  // namespace sharpwave::test
