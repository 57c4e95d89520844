#include "base/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <memory>
#include <string>

namespace sharpwave {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

double free_on_machine() {
  std::ifstream meminfo("/proc/meminfo");
  double kibibytes = 0;
  for (std::string word; meminfo >> word;) {
    if (word == "MemAvailable:" && meminfo >> kibibytes) return 1024 * kibibytes;
  }
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

double number_in(const std::filesystem::path& path) {
  double value = 0;
  return std::ifstream(path) >> value ? value : unlimited;
}

double control_group_limit() {
  const std::filesystem::path root = "/sys/fs/cgroup";
  double limit = number_in(root / "memory/memory.limit_in_bytes");
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (line.rfind("0::/", 0) != 0) continue;
    for (std::filesystem::path group = line.substr(4); !group.empty();
         group = group.parent_path()) {
      limit = std::min(limit, number_in(root / group / "memory.max"));
    }
  }
  return std::min(limit, number_in(root / "memory.max"));
}

double address_space_limit() {
  rlimit limit{};
  const bool is_set = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return is_set ? static_cast<double>(limit.rlim_cur) : unlimited;
}

}  // namespace

double available_memory() {
  return std::min({free_on_machine(), control_group_limit(), address_space_limit()});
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
