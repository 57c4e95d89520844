// Signals, crashes and failing disks lose nothing.
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <random>

#include "base/stopwatch.hpp"
#include "device/runtime.hpp"
#include "io/run_folder.hpp"
#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

namespace fs = std::filesystem;

class Mishap : public ProgramTest {
 protected:
  Mishap() { write("p.toml", eventful); }

  static void expect_one_message(const Outcome& outcome, int code, const std::string& reason) {
    EXPECT_EQ(outcome.code, code);
    const std::size_t first = outcome.err.find("sharpwave: ");
    ASSERT_NE(first, std::string::npos);
    EXPECT_THAT(outcome.err.substr(first), HasSubstr(reason));
    EXPECT_EQ(outcome.err.find('\n', first), outcome.err.size() - 1) << outcome.err;
    EXPECT_THAT(outcome.err, testing::Not(HasSubstr("HDF5-DIAG")));
  }

  const Names run_{"run", "p.toml", "--out", "o"};
  const Names endless_ = run_ + Names{"--set", "time.end=1e6"};
};

TEST_F(Mishap, ASignalEndsTheStepSavesAndSaysHowToContinue) {
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) {
    fs::remove_all(path("o"));
    const pid_t process =
        start(program() + endless_ + Names{"--json", "--set", "title=it's; $HOME"});
    await("o/frame_0000.h5");
    kill(process, signal);
    const Outcome outcome = wait_for(process);
    EXPECT_EQ(outcome.code, 5);
    EXPECT_THAT(outcome.out, HasSubstr("unfinished"));
    EXPECT_THAT(outcome.err, HasSubstr(R"(--set 'title=it'\''s; $HOME' --out o --restart)"));
    EXPECT_EQ(read_frame(path("o/checkpoint.h5")).size(), 3U);
  }
}

TEST_F(Mishap, KillsAtSeededMomentsLoseNothing) {
  const Names busy{"--set", "output.frames=20", "--checkpoint-every", "0.002"};
  ASSERT_EQ(sharpwave({"run", "p.toml", "--no-output"}).code, 0);  // so that no compiler is timed
  const Stopwatch stopwatch;
  const pid_t whole = start(program() + Names{"run", "p.toml", "--out", "whole"} + busy);
  await("whole/.lock");
  // A GPU takes longer to start than to run this, and a kill in that time would show nothing.
  const double start_up = build_info().is_gpu ? stopwatch.seconds() : 0;
  ASSERT_EQ(wait_for(whole).code, 0);
  std::uniform_real_distribution<double> moment(0, 0.6e6 * (stopwatch.seconds() - start_up));
  std::mt19937 random(9);
  int kills = 0;
  for (int round = 0; round < 100 && kills < 30; ++round) {
    fs::remove_all(path("o"));
    for (int life = 0; life < 3; ++life) {
      const pid_t process =
          start(program() + run_ + busy + (life == 0 ? Names{} : Names{"--restart"}));
      await("o/.lock");
      // A restart finds the lock's file there already.
      usleep(static_cast<useconds_t>(moment(random) + (life == 0 ? 0 : 1e6 * start_up)));
      kill(process, SIGKILL);
      const Outcome outcome = wait_for(process);
      ASSERT_THAT(outcome.code, testing::AnyOf(0, -SIGKILL)) << outcome.err;
      kills += outcome.code == 0 ? 0 : 1;
      for (const int number : frames_in(path("o"))) {
        const std::string name = file_names::frame(number);
        ASSERT_EQ(read_frame(path("o") / name), read_frame(path("whole") / name));
      }
      if (fs::exists(path("o/index.xdmf"))) {
        EXPECT_THAT(contents(path("o/index.xdmf")), testing::EndsWith("</Xdmf>\n"));
      }
    }
    ASSERT_EQ(sharpwave(run_ + busy + Names{"--restart"}).code, 0);
    expect_same_run("whole", "o");
  }
  EXPECT_GE(kills, 30);
}

TEST_F(Mishap, AFailedWriteKeepsTheEarlierFrames) {
  ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "whole"}).code, 0);
  // Frames grow when the average begins, so this limit lets the first two through. While it writes,
  // HDF5 takes up to two blocks of 2 KB more than it keeps.
  const auto limit = static_cast<rlim_t>(fs::file_size(path("whole/frame_0001.h5")) + 5000);
  const Outcome outcome = sharpwave(run_, [&] {
    const rlimit size{limit, limit};
    setrlimit(RLIMIT_FSIZE, &size);
  });
  expect_one_message(outcome, 4, "cannot write o/frame_0002.h5: File too large");
  EXPECT_EQ(frames_in(path("o")), (std::vector{0, 1}));
  EXPECT_THAT(contents(path("o/run.json")), testing::ContainsRegex("\"failed\".*File too large"));
  ASSERT_EQ(sharpwave(run_ + Names{"--restart"}).code, 0);
  expect_same_run("whole", "o");
}

TEST_F(Mishap, AFullDiskIsNamed) {
  ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "whole"}).code, 0);
  for (const char* name : {"o/frame_0003.h5", "o/index.xdmf"}) {
    fs::remove_all(path("o"));
    fs::create_directory(path("o"));
    fs::create_symlink("/dev/full", draft_of(path(name)));
    expect_one_message(sharpwave(run_), 4, std::string(name) + ": No space left on device");
    EXPECT_THAT(contents(path("o/run.json")), HasSubstr("\"failed\""));
    ASSERT_EQ(sharpwave(run_ + Names{"--restart"}).code, 0);
    expect_same_run("whole", "o");
  }
}

TEST_F(Mishap, AnUnwritableFolderIsNamed) {
  expect_one_message(sharpwave({"run", "p.toml", "--out", "p.toml/o"}), 4,
                     "cannot make the folder p.toml/o");
  fs::create_directory(path("o"));
  if (geteuid() == 0) {  // permissions do not bind root, but a folder in the lock's place does
    fs::create_directory(path("o/.lock"));
  } else {
    fs::permissions(path("o"), fs::perms::owner_read | fs::perms::owner_exec);
  }
  expect_one_message(sharpwave(run_), 4, "cannot write in o");
}

TEST_F(Mishap, ASecondRunIsKeptOutOfTheFolder) {
  const pid_t first = start(program() + endless_);
  await("o/frame_0000.h5");
  for (const char* flag : {"--overwrite", "--restart"})
    expect_one_message(sharpwave(run_ + Names{flag}), 4, "another run is writing to o");
  kill(first, SIGTERM);
  EXPECT_EQ(wait_for(first).code, 5);
  EXPECT_EQ(read_frame(path("o/frame_0000.h5")).size(), 3U);
}

}  // namespace
}  // namespace sharpwave::test
