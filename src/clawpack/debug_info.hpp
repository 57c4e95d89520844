// What only the file of a library tells, and the loader does not. libelf and libdw read it.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace sharpwave {

/// Offsets count from the address at which the library is loaded.
struct DataSymbol {
  std::string name;
  std::uint64_t offset;
  std::uint64_t bytes;
  bool is_per_thread = false;
};

/// A number or a logical, or an array of them.
struct Declaration {
  enum class Type { real, integer, logical };
  std::string name;
  std::uint64_t offset;
  Type type;
  std::uint64_t bytes;  // of one element
  std::uint64_t count;
};

struct DebugInfo {
  /// There are none in a stripped library.
  std::vector<DataSymbol> private_data;
  /// These need -g: the static variables, and the number of each subroutine's arguments.
  std::vector<Declaration> declarations;
  std::map<std::string, int> arguments;
};

/// Empty without libdw.
DebugInfo read_debug_info(const std::string& path);

/// Says that libdw is missing, and how to get it; empty if it is there.
std::string missing_libdw();

}  // namespace sharpwave
