// Finding the files that are shipped with the program.
#pragma once

#include <optional>
#include <string>

#include "base/files.hpp"

namespace sharpwave {

/// The shipped folder of this name: in share/sharpwave next to the program, or next to its bin/.
std::optional<Path> find_resource(const std::string& name);

}  // namespace sharpwave
