#include "cli/resources.hpp"

namespace sharpwave {

std::optional<Path> find_resource(const std::string& name) {
  std::error_code error;
  const Path home = program_folder();
  for (const Path& prefix : {home, home.parent_path()}) {
    Path found = std::filesystem::canonical(prefix / "share/sharpwave" / name, error);
    if (!error) return found;
  }
  return std::nullopt;
}

}  // namespace sharpwave
