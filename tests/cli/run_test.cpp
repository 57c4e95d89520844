#include "base/version.hpp"
#include "device/runtime.hpp"
#include "io/hdf5_file.hpp"
#include "io/run_folder.hpp"
#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

using Program = ProgramTest;
using std::filesystem::exists;

// A user's program that links the library lies in a folder of its own, as this copy does.
TEST_F(Program, PlotsFromOutsideTheInstallation) {
  std::filesystem::copy_file(program()[0], path("own"));
  const Outcome outcome =
      wait_for(start({"./own", "plot", "--help"}, [] { setenv("SHARPWAVE_PYTHON", "echo", 1); }));
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("python/plot.py"));
}

TEST_F(Program, WritesTheFramesOfTheContract) {
  write("p.toml", water_2d);
  const Outcome outcome =
      sharpwave({"run", "--set", "output.times=[0.01, 0.07]", "p.toml", "--out", "o", "--json"});
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("remaining"));
  EXPECT_EQ(json_number(outcome.out, "time"), 0.15);
  EXPECT_EQ(json_number(outcome.out, "cells"), 27 * 18);
  for (const char* key : {"steps", "threads", "cell_stages_per_second"})
    EXPECT_GT(json_number(outcome.out, key), 0);
  EXPECT_EQ(frames_in(path("o")), (std::vector{0, 1, 2, 3}));

  const Hdf5File frame(path("o/frame_0002.h5"), Hdf5File::Mode::read);
  EXPECT_EQ(frame.number_attribute("time"), 0.07);
  EXPECT_EQ(frame.number_attribute("format_version"), 1);
  EXPECT_EQ(frame.shape("state/hv"), (Shape{18, 27}));
  EXPECT_NEAR(frame.read("y")[17], 17.5 / 18, 1e-15);
  Solver solver(make_problem(water_2d));
  for (const double time : {0.01, 0.07}) solver.advance_to(time);
  EXPECT_EQ(read_frame(path("o/frame_0002.h5")), state_of(solver));
  EXPECT_TRUE(Hdf5File(path("o/material.h5"), Hdf5File::Mode::read).has("material/b"));
  EXPECT_THAT(contents(path("o/run.json")), HasSubstr(version));
}

TEST_F(Program, TheResolvedProblemRepeatsTheRun) {
  write("p.toml", dam_1d);
  ASSERT_EQ(sharpwave({"run", "p.toml", "--set", "grid.cells=[33]", "--set",
                       "equation.gravity=0.1234567890123456789", "--out", "a"})
                .code,
            0);
  ASSERT_EQ(sharpwave({"run", "a/problem.toml", "--out", "b"}).code, 0);
  EXPECT_EQ(read_frame(path("a/frame_0010.h5")), read_frame(path("b/frame_0010.h5")));
}

TEST_F(Program, NeverReplacesFramesUnasked) {
  write("p.toml", dam_1d);
  EXPECT_THAT(sharpwave({"run", "p.toml"}).out, HasSubstr("cell-stages per second"));
  EXPECT_THAT(sharpwave({"run", "p.toml"}).out, HasSubstr("out/p_2"));
  const Names again{"run", "p.toml", "--out", "out/p", "--set", "output.frames=1"};
  EXPECT_EQ(sharpwave(again).code, 2);
  EXPECT_EQ(frames_in(path("out/p")).size(), 11U);

  write("out/p/notes.txt", "mine");
  EXPECT_EQ(sharpwave(again + Names{"--overwrite", "--set", "time.end=-1"}).code, 2);
  EXPECT_EQ(frames_in(path("out/p")).size(), 11U);
  EXPECT_EQ(sharpwave(again + Names{"--overwrite"}).code, 0);
  EXPECT_EQ(frames_in(path("out/p")).size(), 2U);
  EXPECT_EQ(contents(path("out/p/notes.txt")), "mine");
}

TEST_F(Program, LeavesNoOutputOnBadInputOrWhenAsked) {
  write("p.toml", dam_1d);
  for (const char* mistake : {"initial.h=-1", "time.dt=1", "time.ned=1"}) {
    for (const char* command : {"run", "check"})
      EXPECT_EQ(sharpwave({command, "p.toml", "--set", mistake}).code, 2);
  }
  EXPECT_EQ(sharpwave({"run", "missing.toml"}).code, 2);
  EXPECT_EQ(sharpwave({"run", "p.toml", "--bogus"}).code, 2);
  EXPECT_EQ(sharpwave({"check", "p.toml"}).code, 0);
  EXPECT_EQ(sharpwave({"run", "p.toml", "--no-output"}).code, 0);
  EXPECT_FALSE(exists(path("out")));
}

TEST_F(Program, SavesTheLastGoodStateOnFailure) {
  write("p.toml", dam_1d);
  const Outcome outcome =
      sharpwave({"run", "p.toml", "--out", "o", "--json", "--set",
                 "boundary.x_lower={type='inflow', h='2 + 0 * sqrt(0.1 - t)'}"});
  EXPECT_EQ(outcome.code, 3);
  EXPECT_THAT(outcome.err, HasSubstr("o/checkpoint.h5"));
  EXPECT_NEAR(sum(read_frame(path("o/checkpoint.h5"))["h"]), 150, 1e-9);
  EXPECT_THAT(contents(path("o/run.json")), HasSubstr("failed"));
}

TEST_F(Program, DescribesItself) {
  EXPECT_THAT(sharpwave({"--version"}).out, HasSubstr(version));
  EXPECT_THAT(sharpwave({"--help"}).out, HasSubstr("Exit codes"));
  EXPECT_THAT(sharpwave({"list"}).out,
              testing::AllOf(HasSubstr("h, hu, hv"), HasSubstr("radial_dam_break_2d.toml")));
  EXPECT_THAT(sharpwave({"info"}).out, HasSubstr(build_info().backend));
  EXPECT_THAT(sharpwave({"rnu"}).err, HasSubstr("did you mean 'run'"));
}

TEST_F(Program, EveryShippedProblemIsValid) {
  for (const auto& entry : std::filesystem::directory_iterator(source_path("problems"))) {
    if (entry.path().extension() != ".toml") continue;
    const Outcome outcome = sharpwave({"check", entry.path().string()});
    EXPECT_EQ(outcome.code, 0) << outcome.err;
  }
}

TEST_F(Program, GivesTheSameBitsOnOneTwoAndSevenThreads) {
  const std::pair<std::string, Names> cases[] = {
      {water_2d, {"grid.cells=[141, 37]", "time.end=0.02", uneven_bed[0], form("wave")}},
      {water_2d,
       {"grid.cells=[61, 45]", "time.end=0.05", "initial={h='x + y < 1 ? 1 : 1e-9'}",
        form("component")}},
      {dam_1d, {cells(3067), "time.end=0.005"}}};
  for (const auto& [text, overrides] : cases) {
    write("p.toml", make_problem(text, overrides + Names{"output.frames=1"}).resolved);
    std::string first;
    for (const int threads : {1, 2, 7}) {
      ASSERT_EQ(sharpwave_on_threads(threads, {"run", "p.toml", "--out", "o", "--overwrite"}).code,
                0);
      if (threads == 1) first = contents(path("o/frame_0001.h5"));
      EXPECT_TRUE(contents(path("o/frame_0001.h5")) == first) << threads;
    }
  }
}

TEST_F(Program, NeedsFourCopiesOfTheStateAndTheMaterial) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "the sanitizer has memory of its own";
#endif
  const auto peak_bytes = [&](const std::string& precision, int width = 2000) {
    const Names arguments{source_path("problems/radial_dam_break_2d.toml"),
                          "--set",
                          fmt::format("grid.cells=[{0}, {0}]", width),
                          "--set",
                          "time.end=1e-4",
                          "--set",
                          "output.frames=1",
                          "--set",
                          "initial.sampling=center",
                          "--set",
                          "scheme.precision=" + precision};
    sharpwave(Names{"compile"} + arguments);  // or the compiler's memory would count
    const Outcome outcome = sharpwave(Names{"run"} + arguments);
    EXPECT_EQ(outcome.code, 0);
    return outcome.peak_bytes;
  };
  const double copy = 3 * 8 * 2000 * 2000;
  if (build_info().is_gpu) {
    // Those are on the device. Besides the driver's memory, which a tiny grid takes too, the host
    // has one copy, the bed, and a frame in flight.
    for (const char* precision : {"double", "single"})
      EXPECT_LT(peak_bytes(precision) - peak_bytes(precision, 20), 3 * copy) << precision;
    return;
  }
  const double in_double = peak_bytes("double");
  EXPECT_LT(in_double, (1.15 * (4 + 1.0 / 3) + 1) * copy);  // with the bed, and a frame in flight
  EXPECT_LT(peak_bytes("single"), 0.6 * in_double);
}

}  // namespace
}  // namespace sharpwave::test
