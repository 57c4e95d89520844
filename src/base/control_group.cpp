#include "base/control_group.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include "base/world.hpp"

namespace sharpwave {
namespace {

/// The folders of this process's group for a controller, and of all groups above it.
std::vector<Path> group_folders(const Path& root, const std::string& controller) {
  std::vector<Path> folders;
  std::ifstream groups(root / "proc/self/cgroup");
  // A line is number:controllers:path, where version 2 names no controllers.
  for (std::string number, names, path; std::getline(groups, number, ':') &&
                                        std::getline(groups, names, ':') &&
                                        std::getline(groups, path);) {
    if (!names.empty() && (',' + names + ',').find(',' + controller + ',') == std::string::npos)
      continue;
    folders.push_back(root / "sys/fs/cgroup" / (names.empty() ? "" : controller));
    for (const Path& part : Path(path).relative_path()) folders.push_back(folders.back() / part);
  }
  return folders;
}

/// The n-th number in a file. "max", -1 and no file at all mean no limit, and give NaN.
double limit_in(const Path& path, int n = 1) {
  std::ifstream file(path);
  double value = 0;
  while (n-- > 0) file >> value;
  return file && value > 0 ? value : NAN;
}

}  // namespace

std::vector<GroupLimit> memory_limits(const Path& root) {
  std::vector<GroupLimit> limits;
  for (const Path& folder : group_folders(root, "memory")) {
    const double bytes =
        std::fmin(limit_in(folder / "memory.max"), limit_in(folder / "memory.limit_in_bytes"));
    if (bytes > 0) limits.push_back({folder.string(), bytes});
  }
  return limits;
}

std::vector<GroupLimit> cpu_limits(const Path& root) {
  std::vector<GroupLimit> limits;
  for (const Path& folder : group_folders(root, "cpu")) {
    const double cpus =
        std::fmin(limit_in(folder / "cpu.max") / limit_in(folder / "cpu.max", 2),
                  limit_in(folder / "cpu.cfs_quota_us") / limit_in(folder / "cpu.cfs_period_us"));
    if (cpus > 0) limits.push_back({folder.string(), cpus});
  }
  return limits;
}

double share_of(const std::vector<GroupLimit>& limits) {
  std::string own = "\n";
  for (const GroupLimit& limit : limits) own += limit.group + '\n';
  const std::vector<std::string> all = world::gather_on_node(own);
  double least = HUGE_VAL;
  for (const GroupLimit& limit : limits) {
    const auto ranks = std::ranges::count_if(all, [&](const std::string& groups) {
      return groups.find('\n' + limit.group + '\n') != std::string::npos;
    });
    least = std::min(least, limit.amount / static_cast<double>(ranks));
  }
  return least;
}

}  // namespace sharpwave
