// What a figure was measured on.
#pragma once

#include <string>

#include "base/json.hpp"

namespace sharpwave {

/// The build and the first rank's hardware. Needs a Runtime.
Json describe_machine();

/// The same in two lines.
std::string machine_lines(const Json& machine);

/// "1 thread", "4 ranks of 8 threads", or on GPUs "2 ranks"
std::string workers_of(const Json& machine);

}  // namespace sharpwave
