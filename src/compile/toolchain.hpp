// The compiler and the flags that this program was built with, as cmake/toolchain.cmake noted them.
#pragma once

#include <string>
#include <vector>

#include "base/files.hpp"
#include "base/text.hpp"

namespace sharpwave {

struct Toolchain {
  Path home;             // holds include/sharpwave and lib/sharpwave
  std::string identity;  // all that shapes the compiled code, wherever the files are
  std::string compiler;
  std::string host_compiler;  // that nvcc calls
  std::string common_header;  // that kernels include, if this compiler can precompile it
  Names flags;
  Names warnings;
  std::vector<Path> system_includes;

  Path headers() const { return home / "include/sharpwave"; }
  /// The kernels that came with the build or the package.
  Path shipped() const { return home / "lib/sharpwave/kernels"; }
  /// A folder of its other files, such as "verify".
  Path shared(const std::string& name) const { return home / "share/sharpwave" / name; }
};

/// Throws a ResourceError if the program has been parted from its files.
const Toolchain& toolchain();

/// Says where the package is, for a program that links it and lives elsewhere.
void set_home(const char* folder);

/// The build folder, which is the last place to look. The build writes this function.
const char* build_folder();

}  // namespace sharpwave
