// No command changes a file that it did not write, or one that it reads.
#include "io/hdf5_file.hpp"
#include "io/run_folder.hpp"
#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

class UsersFiles : public ProgramTest {
 protected:
  UsersFiles() {
    write("p.toml", dam_1d + "output = { frames = 2 }\ngauge = [{ position = [0] }]\n");
  }

  void expect_kept(const std::string& name, const Names& command, const std::string& reason) const {
    const std::string before = contents(path(name));
    const Outcome outcome = sharpwave(command);
    EXPECT_EQ(outcome.code, 2) << name;
    EXPECT_THAT(outcome.err, HasSubstr(reason)) << name;
    EXPECT_EQ(contents(path(name)), before) << name;
  }

  const Names here_{"run", "p.toml", "--out", ".", "--overwrite"};
};

TEST_F(UsersFiles, WithTheNamesOfARunsAreNotReplaced) {
  for (const char* name : {"gauges.csv", "totals.csv", "run.json", "index.xdmf", "material.h5",
                           "checkpoint.h5", "frame_0007.h5"}) {
    write(name, "time,h\n0,1\n");
    expect_kept(name, here_, std::string(name) + " would be replaced");
    std::filesystem::remove(path(name));
  }
  ASSERT_EQ(sharpwave(here_ + Names{"--set", "gauge=[]"}).code, 0);
  write("gauges.csv", "time,gauge1.h\n0,1\n");  // measurements, put beside a run that had no gauges
  expect_kept("gauges.csv", here_, "would be replaced");
  ASSERT_EQ(sharpwave(here_ + Names{"--set", "gauge=[]"}).code, 0);
  EXPECT_EQ(contents(path("gauges.csv")), "time,gauge1.h\n0,1\n");

  Hdf5File own(path("material.h5"), Hdf5File::Mode::create);
  own.write("b", {1}, {2});
  own.commit();
  expect_kept("material.h5", here_, "would be replaced");
}

TEST_F(UsersFiles, ThatAreReadAreNotReplacedByAnyPath) {
  ASSERT_EQ(sharpwave(here_).code, 0);
  std::filesystem::create_symlink("frame_0002.h5", path("start.h5"));
  expect_kept("frame_0002.h5", here_ + Names{"--set", "initial.h={file='start.h5'}"},
              "is an input (initial.h.file)");
  expect_kept(
      "gauges.csv",
      here_ + Names{"--set", "boundary.all={type='inflow', h={file='gauges.csv', column=2}}"},
      "is an input");
}

TEST_F(UsersFiles, AProblemCalledLikeTheRecordKeepsItsPlace) {
  ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "o"}).code, 0);
  write("problem.toml", dam_1d);
  for (const std::string folder : {".", "o"}) {
    const std::string before = contents(path(folder + "/problem.toml"));
    ASSERT_EQ(sharpwave({"run", folder + "/problem.toml", "--out", folder, "--overwrite", "--set",
                         "time.end=0.125"})
                  .code,
              0);
    EXPECT_EQ(contents(path(folder + "/problem.toml")), before);
    EXPECT_THAT(contents(path(folder + "/problem.as_run.toml")), HasSubstr("end = 0.125"));
  }
}

TEST_F(UsersFiles, EditsToARunsOwnAreKept) {
  for (const char* flag : {"--overwrite", "--restart"}) {
    std::filesystem::remove_all(path("o"));
    ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "o"}).code, 0);
    for (const char* name : {"o/problem.toml", "o/totals.csv"})
      write(name, contents(path(name)) + "# mine\n");
    ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "o", flag}).code, 0);
    for (const char* name : {"o/problem.1.toml", "o/totals.1.csv"})
      EXPECT_THAT(contents(path(name)), HasSubstr("# mine"));
    EXPECT_FALSE(std::filesystem::exists(path("o/gauges.1.csv")));
    EXPECT_EQ(read_csv(path("o/totals.csv"))["time"].size(), 3U);
  }
}

TEST_F(UsersFiles, AStudyAndAnExportReplaceOnlyTheirOwn) {
  ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "o"}).code, 0);
  const Names out{"--out", ".", "--overwrite"};
  const std::pair<const char*, Names> commands[] = {
      {"study.csv", {"converge", "p.toml", "--cells", "10,20"}},
      {"fort.q0000", {"export", "o", "--format", "clawpack"}},
      {"claw0000.hdf", {"export", "o", "--format", "pyclaw-hdf5"}},
      {"frames.nc", {"export", "o", "--format", "netcdf"}}};
  for (const auto& [name, command] : commands) {
    write(name, "    1                 grid_number\n");
    expect_kept(name, command + out, "would be replaced");
    std::filesystem::remove(path(name));
    for (int n = 0; n < 2; ++n) EXPECT_EQ(sharpwave(command + out).code, 0) << name;
  }
}

}  // namespace
}  // namespace sharpwave::test
