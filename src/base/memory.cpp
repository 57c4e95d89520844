#include "base/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <memory>
#include <string>

#include "base/control_group.hpp"
#include "base/world.hpp"

namespace sharpwave {
namespace {

double free_on_machine() {
  std::ifstream meminfo("/proc/meminfo");
  double kibibytes = 0;
  for (std::string word; meminfo >> word;) {
    if (word == "MemAvailable:" && meminfo >> kibibytes) return 1024 * kibibytes;
  }
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

double address_space_limit() {
  rlimit limit{};
  const bool is_set = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  if (!is_set) return HUGE_VAL;
  double pages_in_use = 0;
  std::ifstream("/proc/self/statm") >> pages_in_use;
  return static_cast<double>(limit.rlim_cur) -
         pages_in_use * static_cast<double>(sysconf(_SC_PAGESIZE));
}

}  // namespace

MemoryShare available_memory() {
  const MemoryShare shares[] = {{free_on_machine() / world::size_on_node(), "free on this machine"},
                                {share_of(memory_limits()), "the limit of this job's cgroup"},
                                {address_space_limit(), "what ulimit -v leaves"}};
  return std::ranges::min(shares, {}, &MemoryShare::bytes);
}

void prefer_large_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = 2U << 20U;
  if (std::align(page, page, memory, bytes) != nullptr) {
    madvise(memory, bytes / page * page, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace sharpwave
