#include "cli/resources.hpp"

namespace sharpwave {

std::optional<Path> find_resource(const std::string& name) {
  std::error_code error;
  const Path home = std::filesystem::read_symlink("/proc/self/exe", error).parent_path();
  for (const Path& prefix : {home, home.parent_path()}) {
    Path found = std::filesystem::canonical(prefix / "share/sharpwave" / name, error);
    if (!error) return found;
  }
  return std::nullopt;
}

}  // namespace sharpwave
