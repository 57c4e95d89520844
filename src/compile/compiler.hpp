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

/// The include of the toolchain's common header, if this module reaches that header. GCC reads it
/// first in any case, so that a module has the same bytes with and without a precompiled header.
std::optional<ModuleSource> common_part(const ModuleSource& source);

/// Compiles a common part in an empty folder, and returns the precompiled header there.
Path precompile(const ModuleSource& common, const Path& folder);

/// Compiles in an empty folder, and returns the module's bytes. The compiler's messages stay there
/// in `log`. A fault in a user's header is an InputError.
std::string compile(const ModuleSource& source, const Path& folder, const Path& precompiled = {});

}  // namespace sharpwave
