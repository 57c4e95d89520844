#include "base/cores.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <set>
#include <thread>

#ifdef _OPENMP
#include <omp.h>
#endif

#include "base/control_group.hpp"
#include "base/errors.hpp"
#include "base/notice.hpp"
#include "base/text.hpp"
#include "base/world.hpp"

namespace sharpwave {
namespace {

int cpus_in(const CpuMask& mask) { return static_cast<int>(std::ranges::count(mask, '1')); }

void add_cpu(CpuMask& mask, std::size_t cpu) {
  mask.resize(std::max(mask.size(), cpu + 1), '0');
  mask[cpu] = '1';
}

CpuMask mask_of_thread() {
  CpuMask mask;
#ifdef __linux__
  cpu_set_t set;
  const bool is_known = sched_getaffinity(0, sizeof set, &set) == 0;
  for (int cpu = 0; is_known && cpu < CPU_SETSIZE; ++cpu) {
    if (CPU_ISSET(cpu, &set)) add_cpu(mask, cpu);
  }
#endif
  return mask.empty() ? CpuMask(std::max(1U, std::thread::hardware_concurrency()), '1') : mask;
}

bool pins_threads() {
#ifdef _OPENMP
  return omp_get_proc_bind() != omp_proc_bind_false;
#else
  return false;
#endif
}

CpuMask mask_of_process() {
  CpuMask mask = mask_of_thread();
#ifdef _OPENMP
  // With OMP_PROC_BIND, this thread is already pinned to the first of the places.
  for (int place = 0; pins_threads() && place < omp_get_num_places(); ++place) {
    std::vector<int> cpus(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, cpus.data());
    for (const int cpu : cpus) add_cpu(mask, cpu);
  }
#endif
  return mask;
}

#if defined(__linux__) && defined(KMP_VERSION_MAJOR)
/// This is LLVM's OpenMP, but a library may bring GCC's too. With OMP_PROC_BIND, that one pins this
/// thread as it loads, and ours would take the one CPU for all there are.
[[gnu::constructor]] void undo_pinning_by_libgomp() {
  void* gomp = dlopen("libgomp.so.1", RTLD_LAZY | RTLD_NOLOAD);
  if (gomp == nullptr) return;
  const auto places = reinterpret_cast<int (*)()>(dlsym(gomp, "omp_get_num_places"));
  const auto cpus_of = reinterpret_cast<void (*)(int, int*)>(dlsym(gomp, "omp_get_place_proc_ids"));
  if (places == nullptr || cpus_of == nullptr || places() == 0) return;
  cpu_set_t all;
  CPU_ZERO(&all);
  for (int place = 0; place < places(); ++place) {
    std::vector<int> cpus(CPU_SETSIZE, -1);
    cpus_of(place, cpus.data());
    for (int n = 0; n < CPU_SETSIZE && cpus[n] >= 0; ++n) CPU_SET(cpus[n], &all);
  }
  sched_setaffinity(0, sizeof all, &all);
}
#endif

/// A thread that asks for all CPUs gets those of its job.
int cpus_of_job() {
  int count = 0;
  std::thread([&] {
#ifdef __linux__
    cpu_set_t all;
    CPU_ZERO(&all);
    for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) CPU_SET(cpu, &all);
    sched_setaffinity(0, sizeof all, &all);
#endif
    count = cpus_in(mask_of_thread());
  }).join();
  return count;
}

bool is_one_core(const CpuMask& mask) {
  std::set<std::string> cores;
  for (std::size_t cpu = 0; cpu < mask.size(); ++cpu) {
    if (mask[cpu] == '0') continue;
    const Path siblings =
        fmt::format("/sys/devices/system/cpu/cpu{}/topology/thread_siblings", cpu);
    cores.insert(read_bytes(siblings).value_or(std::to_string(cpu)));
  }
  return cores.size() == 1;
}

bool is_bound_by_open_mpi(const CpuMask& own) {
  const char* policy = std::getenv("OMPI_MCA_hwloc_base_binding_policy");
  return std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr && is_one_core(own) &&
         (policy == nullptr || std::string(policy) != "none");
}

/// A count in the environment, or 0 if there is none. OpenMP allows a list, one for each level.
int count_in(const char* name) {
  const char* text = std::getenv(name);
  if (text == nullptr) return 0;
  char* end = nullptr;
  const long count = std::strtol(text, &end, 10);
  const bool is_whole = *end == '\0' || *end == ',' || *end == ' ';
  return is_whole && count > 0 && count <= 4096 ? static_cast<int>(count) : 0;
}

int asked_threads() {
  const int for_kokkos = count_in("KOKKOS_NUM_THREADS");
  if (const char* text = std::getenv("KOKKOS_NUM_THREADS"); text != nullptr && for_kokkos == 0)
    throw InputError(fmt::format("KOKKOS_NUM_THREADS must be from 1 to 4096, not '{}'", text));
  return for_kokkos > 0 ? for_kokkos : count_in("OMP_NUM_THREADS");
}

}  // namespace

double share_of_cpus(const CpuMask& own, const std::vector<CpuMask>& all) {
  double share = 0;
  for (std::size_t cpu = 0; cpu < own.size(); ++cpu) {
    const auto has_it = [&](const CpuMask& mask) { return cpu < mask.size() && mask[cpu] == '1'; };
    if (has_it(own)) share += 1 / static_cast<double>(std::ranges::count_if(all, has_it));
  }
  return share;
}

double usable_cpus() {
  return std::min<double>(cpus_in(mask_of_process()),
                          share_of(cpu_limits()) * world::size_on_node());
}

std::string processor_name() {
  std::ifstream file("/proc/cpuinfo");
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with("model name")) return std::string(trim(line.substr(line.find(':') + 1)));
  }
  return "an unnamed CPU";
}

int choose_threads() {
  const CpuMask own = mask_of_process();
  double share = share_of_cpus(own, world::gather_on_node(own));
  share = std::min(share, share_of(cpu_limits()));
  // Where Slurm does not confine its jobs, they are trusted to keep to what they asked for.
  const int per_task = count_in("SLURM_CPUS_PER_TASK");
  const double on_node = count_in("SLURM_CPUS_ON_NODE");
  const bool is_a_task = world::size() > 1 || count_in("SLURM_STEP_NUM_TASKS") > 1;
  if (per_task > 0 && is_a_task) share = std::min<double>(share, per_task);
  // Independent tasks do not meet, but mpirun has counted them.
  if (const double tasks = count_in("OMPI_COMM_WORLD_LOCAL_SIZE"); tasks > world::size_on_node())
    share = std::min(share, cpus_of_job() / tasks);
  if (on_node > 0) share = std::min(share, on_node / world::size_on_node());

  int threads = 0;
  world::together([&] { threads = asked_threads(); });
  if (threads == 0) threads = std::max(1, static_cast<int>(share + 1e-6));
#ifdef _OPENMP
  threads = std::min(threads, omp_get_thread_limit());
  omp_set_num_threads(threads);
#endif
  return threads;
}

void warn_of_binding(int threads) {
  const CpuMask own = mask_of_process();
  const bool is_bound = is_bound_by_open_mpi(own);
  if (world::size() == 1 && !is_bound) return;
  double used = 0;
  const std::vector<CpuMask> all = world::gather_on_node(own);
  for (const CpuMask& mask : all) used += share_of_cpus(mask, all);
  const double quota = share_of(cpu_limits()) * world::size_on_node();
  const auto allowed = static_cast<int>(std::min<double>(cpus_of_job(), quota));
  const long idle = allowed - std::lround(used);
  const auto bound = [](const std::string& cost) {
    return "Open MPI has bound each rank to one core, so " + cost +
           "; add --bind-to none to mpirun, or --map-by slot:PE=n for n cores each";
  };
  std::optional<std::string> warning;
  if (is_bound) {
    if (threads > cpus_in(own) && allowed > cpus_in(own)) {
      warning = bound(fmt::format("its {} threads take turns", threads));
    } else if (idle > 0 && asked_threads() == 0) {
      warning = bound(fmt::format("{} of the job's {} CPUs on this node stay idle", idle, allowed));
    }
  } else if (pins_threads() && share_of_cpus(own, all) < cpus_in(own)) {
    warning =
        "OMP_PROC_BIND pins the threads of several ranks to the same CPUs; unset it and "
        "OMP_PLACES, or give each rank its own cores, as --map-by slot:PE=n does";
  }
  if ((warning = world::first_of(warning))) notice(*warning);
}

}  // namespace sharpwave
