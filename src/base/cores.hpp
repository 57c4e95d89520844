// How many threads this process should run, given what its job allows and its fellow ranks take.
#pragma once

#include <string>
#include <vector>

namespace sharpwave {

/// The CPUs that a process may use: a '1' or a '0' for each.
using CpuMask = std::string;

/// How many CPUs fall to `own` if each is divided among the ranks whose masks hold it.
double share_of_cpus(const CpuMask& own, const std::vector<CpuMask>& all);

/// How many this process may use, if the other ranks wait. All ranks must call this.
double usable_cpus();

/// "AMD EPYC 7763 64-Core Processor"
std::string processor_name();

/// Sets the number of threads, and returns it: KOKKOS_NUM_THREADS, else OMP_NUM_THREADS, else this
/// rank's share. All ranks must call this.
int choose_threads();

/// Gives notice if ranks or threads are bound to cores in a way that costs time.
void warn_of_binding(int threads);

}  // namespace sharpwave
