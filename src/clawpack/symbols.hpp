// What the files of a loaded library tell of its data, and of how its code finds them.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "clawpack/debug_info.hpp"

namespace sharpwave {

struct DataSymbol {
  std::string name;
  char* address;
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
  /// Common blocks and the variables of modules, private ones included.
  std::vector<DataSymbol> data;
  std::vector<AddressSlot> slots;
  /// Those of which each thread has its own. They have no one address.
  std::vector<DataSymbol> threadprivate;
  std::map<std::string, int> arguments;  // see DebugInfo
};

/// Covers the library and the Fortran libraries that it uses. Where files are not ELF, only cparam
/// is found.
Symbols read_symbols(void* handle);

}  // namespace sharpwave
