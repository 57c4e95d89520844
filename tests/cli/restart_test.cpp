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
      {"extremes.arrival.h=0.2", "extremes"},
      {"initial.h=1", "initial.h: has changed"},
      {"boundary.y_lower=extrapolate", "boundary.y_lower: has changed from 'wall'"},
      {"event=[{time=0.25, state={hu=0}}]", "event: number 1 has fired"},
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

TEST_F(Restart, AnnouncesAndRecordsWhatAppliesFromHereOn) {
  cut_after(1);
  const Names changes{"--set", "scheme.cfl=1",
                      "--set", "boundary.y_upper=wall",
                      "--set", "initial.h=0.3 * y + x < 0.6 ? 1 : 0.01"};
  const Outcome outcome = restart(changes);
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(restart(changes).err, testing::Not(HasSubstr("changed")));
  const Hdf5File last(path("cut/frame_0006.h5"), Hdf5File::Mode::read);
  for (const std::string& record :
       {outcome.err, contents(path("cut/problem.toml")), contents(path("cut/run.json")),
        last.text_attribute("changes")}) {
    EXPECT_THAT(record, HasSubstr("on, scheme.cfl: changed from '2.45' to '1'"));
    EXPECT_THAT(record, HasSubstr("on, boundary.y_upper: changed from 'extrapolate' to 'wall'"));
  }
  EXPECT_EQ(contents(path("cut/problem.1.toml")), contents(path("whole/problem.toml")));
}

TEST_F(Restart, PassesOverAFrameWithZerosAnywhereThatMatters) {
  const std::string whole = contents(path("whole/frame_0005.h5"));
  int passed_over = 0;
  for (std::size_t at = 0; at + 1024 < whole.size(); at += whole.size() / 12) {
    cut_after(5);
    write("cut/frame_0005.h5", std::string(whole).replace(at, 1024, 1024, '\0'));
    const Outcome outcome = restart();
    ASSERT_EQ(outcome.code, 0) << outcome.err;
    passed_over += fs::exists(path("cut/frame_0005.h5.damaged")) ? 1 : 0;
    expect_same_run("whole", "cut");
  }
  EXPECT_GE(passed_over, 10);
}

TEST_F(Restart, GoesOnWithALogThatWasSavedAgainAndKeepsOneThatWasAltered) {
  std::string log = contents(path("whole/gauges.csv"));
  std::string from_windows = "\xEF\xBB\xBF";
  for (const char c : log) from_windows += c == '\n' ? "\r\n" : std::string(1, c);
  cut_after(3);
  write("cut/gauges.csv", from_windows);
  ASSERT_EQ(restart().code, 0);
  expect_same_run("whole", "cut");

  cut_after(3);
  log[log.find("\n0,") + 1] = '7';
  write("cut/gauges.csv", log);
  EXPECT_THAT(restart().err, HasSubstr("gauges.csv lacks its earlier lines"));
  EXPECT_EQ(contents(path("cut/gauges.csv.damaged")), log);
  EXPECT_GT(read_csv(path("cut/gauges.csv"))["time"].at(0), 0.29);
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

class RestartWithData : public ProgramTest {
 protected:
  RestartWithData() {
    fs::create_directories(path("a/data"));
    write("a/data/level.csv", "x,h\n-1,1\n1,2\n");
    write("a/data/tide.csv", "t,h\n0,1\n0.2,1.1\n0.3,0.1\n");
    write("a/p.toml", dam_1d + "define = { speed = 'hu / h' }\n");
    EXPECT_EQ(
        sharpwave({"run", "a/p.toml", "--out", "a/o", "--set", "initial.h={file='data/level.csv'}",
                   "--set", "boundary.x_lower={type='inflow', h={file='data/tide.csv'}}", "--set",
                   "output.fields=['speed']"})
            .code,
        0);
  }

  Outcome restart(const std::string& project, const Names& options = {}) const {
    return sharpwave(
        Names{"run", project + "/o/problem.toml", "--out", project + "/o", "--restart"} + options);
  }
};

TEST_F(RestartWithData, GoesByTheValuesThatHaveBeenUsed) {
  EXPECT_THAT(restart("a", {"--set", "define.speed=hu"}).err,
              HasSubstr("output.fields.speed: has changed"));
  write("a/data/level.csv", "x,h\n-1,1\n1,2.001\n");
  EXPECT_THAT(restart("a").err, HasSubstr("initial.h: the data that it took"));
  write("a/data/level.csv", "X;H\r\n-1;1,0\r\n1;2,0\r\n");
  write("a/data/tide.csv", "t,h\n0,1\n0.2,1.2\n0.3,0.1\n");
  EXPECT_THAT(restart("a").err, HasSubstr("boundary.x_lower: the data that it took"));
  write("a/data/tide.csv", "t,h\n-1,3\n0,1\n0.2,1.1\n0.3,0.1\n0.5,2\n");
  const Outcome outcome = restart("a", {"--set", "time.end=0.4"});
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("the later part of its time series changed"));
}

TEST_F(RestartWithData, WorksOnceTheProjectOrTheRunHasMoved) {
  fs::create_directory(path("c"));
  fs::copy(path("a/o"), path("c/o"));
  EXPECT_EQ(restart("c").code, 0);
  fs::rename(path("a"), path("b"));
  const Outcome outcome = restart("b");
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("b/data/tide.csv is read"));
}

using Restarting = ProgramTest;

TEST_F(Restarting, WithThousandsOfEventsByThePrintedCommand) {
  std::string text = dam_1d + "output = { frames = 1 }\n";
  for (int n = 1; n <= 3000; ++n)
    text += fmt::format("[[event]]\ntime = {}\nstate.hu = '-hu'\n", n / 10007.0);
  write("p.toml", text);
  const Names options{"--checkpoint-every", "1h", "--max-wall-time", "1e-9", "--json"};
  const Names run{"run", "p.toml", "--out", "o", "--set", "grid.cells=[4]"};
  EXPECT_THAT(sharpwave(run + options).err, HasSubstr("--out o --restart " + join(options, " ")));
  ASSERT_EQ(sharpwave(run + Names{"--restart"}).code, 0);
  EXPECT_EQ(sharpwave(run + Names{"--restart", "--set", "time.end=0.4"}).code, 0);
}

using Format = ProgramTest;

// Every later release must pass this test, with the folder as it is.
TEST_F(Format, Version1OpensAndContinues) {
  fs::copy(source_path("tests/format_v1"), path("old"));
  EXPECT_EQ(
      sharpwave({"run", "old/problem.toml", "--out", "old", "--restart", "--set", "initial.h=1"})
          .code,
      2);
  const Outcome outcome = sharpwave({"run", "old/problem.toml", "--out", "old", "--restart"});
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("continuing from old/checkpoint.h5"));
  // The old release took averages and gauges by other rules, until its checkpoint at t = 0.21.
  ASSERT_EQ(
      sharpwave({"run", "old/problem.toml", "--out", "new", "--set", "average.from=0.21"}).code, 0);
  for (const char* name : {"frame_0001.h5", "frame_0002.h5"}) {
    const Hdf5File continued(path("old") / name, Hdf5File::Mode::read);
    const Hdf5File fresh(path("new") / name, Hdf5File::Mode::read);
    for (const char* dataset : {"state/h", "state/hu", "fields/surface"}) {
      EXPECT_LT(max_difference(continued.read(dataset), fresh.read(dataset)), 1e-12) << dataset;
    }
  }
  const auto read = [](const Path& file, const std::string& dataset) {
    return Hdf5File(file, Hdf5File::Mode::read).read(dataset);
  };
  for (const auto& [result, integral, power] : {std::tuple{"mean/hu", "restart/hu_integral", 1.0},
                                                {"rms/hu", "restart/hu_square_integral", 0.5}}) {
    Values expected = read(source_path("tests/format_v1/checkpoint.h5"), integral);
    const Values rest = read(path("new/frame_0002.h5"), integral);
    for (std::size_t n = 0; n < rest.size(); ++n)
      expected[n] = std::pow((expected[n] + rest[n]) / 0.4, power);
    EXPECT_LT(max_difference(read(path("old/frame_0002.h5"), result), expected), 1e-12) << result;
  }
  Fields expected = read_csv(path("new/gauges.csv"));
  for (const auto& [name, column] : read_csv(source_path("tests/format_v1/gauges.csv")))
    std::copy(column.begin(), column.end(), expected.at(name).begin());
  EXPECT_LT(max_difference(read_csv(path("old/gauges.csv")), expected), 1e-12);
}

TEST_F(Format, Version1WithChecksumsContinuesWithNoFalseAlarm) {
  fs::copy(source_path("tests/format_v1_checksums"), path("old"));
  const Outcome outcome = sharpwave({"run", "old/p.toml", "--out", "old", "--restart"});
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("continuing from old/frame_0001.h5"));
  EXPECT_THAT(outcome.err, testing::Not(testing::ContainsRegex("changed|damaged|warning")));
  EXPECT_EQ(read_csv(path("old/gauges.csv"))["time"].at(0), 0);
}

}  // namespace
}  // namespace sharpwave::test
