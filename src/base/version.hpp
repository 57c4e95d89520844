#pragma once

namespace sharpwave {

/// The program's version. The build reads it from this line.
constexpr const char* version = "0.1.0";

}  // namespace sharpwave
