// The data of a loaded library, and the slots through which its code finds them.
#pragma once

#include "clawpack/debug_info.hpp"

namespace sharpwave {

/// A common block or a variable of a module.
struct Variable {
  std::string name;
  char* address;  // null if each thread has its own
  std::size_t bytes;
  /// With offsets from `address`. Only a library that was compiled with -g has any.
  std::vector<Declaration> members{};
};

/// A word that the loader has filled with the address of a symbol.
struct AddressSlot {
  std::string symbol;
  char** place;
};

struct Symbols {
  std::vector<Variable> variables;
  std::vector<AddressSlot> slots;
  std::map<std::string, int> arguments;  // see DebugInfo
};

/// Covers the library and the Fortran libraries that it uses. Where files are not ELF, only cparam
/// is found.
Symbols read_symbols(void* handle);

}  // namespace sharpwave
