// Running the compiler.
#pragma once

#include <string>

#include "base/files.hpp"

namespace sharpwave {

/// A few lines of C++ over the headers, which define `sharpwave_entry`.
struct ModuleSource {
  std::string label;  // for the user: "the kernel for ..."
  std::string code;
  /// A user's header. The code includes it as `user_header`, so that its path is in no text.
  Path header{};
};

constexpr const char* user_header = "users_equation.hpp";

/// Names all that goes into a module: its code, the headers that this reaches, and the toolchain.
std::string key_of(const ModuleSource& source);

/// Names the text of a user's header, and of the user's files that it includes.
std::string digest_of_header(const Path& header);

/// Throws a ResourceError unless there is a compiler.
void require_compiler(const ModuleSource& source);

/// Compiles in an empty folder, and returns the module's bytes. A fault in a user's header is an
/// InputError.
std::string compile(const ModuleSource& source, const Path& folder);

}  // namespace sharpwave
