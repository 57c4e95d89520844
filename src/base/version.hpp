#pragma once

namespace sharpwave {

/// The program's version. CMake, pip and Spack read it from this line.
constexpr const char* version = "0.2.0";

}  // namespace sharpwave
