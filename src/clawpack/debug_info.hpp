// What a library that was compiled with -g says of its declarations, in DWARF 2 to 5.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace sharpwave {

class ElfFile;

/// A scalar or an array of numbers or logicals, at a fixed place.
struct Declaration {
  enum class Type { real, integer, logical };
  std::string name;
  std::uint64_t offset;
  Type type;
  std::uint64_t bytes;  // of one element
};

struct DebugInfo {
  std::vector<Declaration> declarations;
  /// How many arguments each subroutine has, by its name.
  std::map<std::string, int> arguments;
};

/// Passes over what it does not understand.
DebugInfo read_debug_info(const ElfFile& file);

}  // namespace sharpwave
