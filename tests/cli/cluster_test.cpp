// What a batch system tells a process, and what the program makes of it.
#include "base/control_group.hpp"
#include "base/cores.hpp"
#include "device/gpu.hpp"
#include "device/runtime.hpp"
#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

class Cluster : public ProgramTest {
 protected:
  void put(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories(path(name).parent_path());
    write(name, text + "\n");
  }

  Outcome with(const Names& variables, const Names& arguments = {"info"}) const {
    return wait_for(
        start(Names{"env", "-u", "OMP_NUM_THREADS"} + variables + program() + arguments));
  }
};

TEST_F(Cluster, ReadsTheLimitsOfAJobInVersion1) {
  put("proc/self/cgroup", "7:cpu,cpuacct:/slurm/job_5\n4:memory:/slurm/job_5/step_0\n0::/");
  put("sys/fs/cgroup/memory/slurm/job_5/memory.limit_in_bytes", "4000");
  put("sys/fs/cgroup/memory/slurm/job_5/step_0/memory.limit_in_bytes", "9223372036854771712");
  put("sys/fs/cgroup/memory/slurm/job_6/memory.limit_in_bytes", "10");
  put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1");
  put("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000");
  EXPECT_EQ(share_of(memory_limits(path(""))), 4000);
  EXPECT_EQ(share_of(cpu_limits(path(""))), HUGE_VAL);
  put("sys/fs/cgroup/cpu/slurm/job_5/cpu.cfs_quota_us", "300000");
  put("sys/fs/cgroup/cpu/slurm/job_5/cpu.cfs_period_us", "100000");
  EXPECT_EQ(share_of(cpu_limits(path(""))), 3);
}

TEST_F(Cluster, ReadsTheLimitsOfAJobInVersion2) {
  EXPECT_EQ(share_of(memory_limits(path(""))), HUGE_VAL);
  put("proc/self/cgroup", "0::/job:5/task");
  put("sys/fs/cgroup/job:5/memory.max", "5000");
  put("sys/fs/cgroup/job:5/task/memory.max", "max");
  put("sys/fs/cgroup/job:5/cpu.max", "150000 100000");
  put("sys/fs/cgroup/job:5/task/cpu.max", "max 100000");
  EXPECT_EQ(share_of(memory_limits(path(""))), 5000);
  EXPECT_EQ(share_of(cpu_limits(path(""))), 1.5);
}

TEST_F(Cluster, RanksShareOnlyTheCpusThatTheyHaveInCommon) {
  EXPECT_EQ(share_of_cpus("00001111", {"00001111", "00001111"}), 2);
  EXPECT_EQ(share_of_cpus("1111", {"1111", "00001111"}), 4);
  EXPECT_EQ(share_of_cpus("1111", {"1111", "1111", "00001111", "00001111"}), 2);
}

TEST_F(Cluster, ThreadsFollowTheEnvironment) {
  if (build_info().backend != "openmp") GTEST_SKIP() << "this back end has no threads";
  EXPECT_THAT(with({"KOKKOS_NUM_THREADS=3"}).out, HasSubstr("threads   3"));
  EXPECT_THAT(with({"KOKKOS_NUM_THREADS=3", "OMP_NUM_THREADS=1"}).out, HasSubstr("threads   3"));
  EXPECT_THAT(with({"OMP_NUM_THREADS=5,1"}).out, HasSubstr("threads   5"));
  EXPECT_THAT(with({"SLURM_CPUS_ON_NODE=1"}).out, HasSubstr("threads   1"));
  EXPECT_THAT(
      with({"SLURM_STEP_NUM_TASKS=2", "SLURM_CPUS_PER_TASK=1", "SHARPWAVE_INDEPENDENT_TASKS=1"})
          .out,
      HasSubstr("threads   1"));
  EXPECT_EQ(with({"OMP_PROC_BIND=true"}).out, with({}).out);
  const Outcome wrong = with({"KOKKOS_NUM_THREADS=many"});
  EXPECT_EQ(wrong.code, 2);
  EXPECT_THAT(wrong.err, HasSubstr("KOKKOS_NUM_THREADS must be"));
}

TEST_F(Cluster, LoneCopiesAreRefusedButABatchScriptIsNot) {
  if (world::has_mpi()) GTEST_SKIP() << "MPI itself would act on these variables";
  for (const Names& several : {Names{"SLURM_STEP_NUM_TASKS=4", "SLURM_PROCID=0"},
                               {"SLURM_NTASKS=4", "SLURM_STEP_ID=0"},
                               {"SLURM_PROCID=2"},
                               {"PMIX_RANK=1"},
                               {"OMPI_COMM_WORLD_SIZE=2"}}) {
    const Outcome outcome = with(several);
    EXPECT_EQ(outcome.code, 2) << several[0];
    EXPECT_THAT(outcome.err, HasSubstr(several[0]));
    EXPECT_EQ(with(several + Names{"SHARPWAVE_INDEPENDENT_TASKS=1"}).code, 0);
  }
  EXPECT_EQ(with({"SLURM_NTASKS=4", "SLURM_PROCID=0"}).code, 0);
  EXPECT_EQ(with({"SLURM_NTASKS=4", "SLURM_STEP_NUM_TASKS=1", "SLURM_STEP_ID=0"}).code, 0);
  EXPECT_EQ(with({"SLURM_STEP_NUM_TASKS=4", "SLURM_PTY_PORT=4000"}).code, 0);
}

TEST_F(Cluster, ABuildRunsOnItsOwnGpuOrALaterOneOfTheSameGeneration) {
  EXPECT_TRUE(runs_on("sm_80", "sm_89"));
  EXPECT_TRUE(runs_on("gfx90a", "gfx90a"));
  EXPECT_FALSE(runs_on("sm_86", "sm_80"));
  EXPECT_FALSE(runs_on("sm_80", "sm_90"));
  EXPECT_FALSE(runs_on("sm_100", "sm_120"));
  EXPECT_FALSE(runs_on("gfx908", "gfx90a"));
}

TEST_F(Cluster, TheProgramFindsItsFilesThroughALinkOnThePath) {
  std::filesystem::create_symlink(program().back(), path("linked"));
  const std::string folders = std::string("PATH=.:") + std::getenv("PATH");  // MPI needs the rest
  EXPECT_THAT(wait_for(start({"env", folders, "linked", "list"})).out, HasSubstr("sod.toml"));
}

}  // namespace
}  // namespace sharpwave::test
