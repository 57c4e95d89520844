// The values that a problem file gives to common blocks and module variables.
#pragma once

#include "clawpack/library.hpp"
#include "problem/setting.hpp"

namespace sharpwave {

constexpr const char* how_to_give_types =
    "A plain number is a double; write others as { integer = 2 }, { real4 = 0.5 }, true or false";

/// The contents of one global.
struct Constants {
  struct Entry {
    bool is_real;
    std::size_t offset;
    std::size_t bytes;
    double value;
    Origin origin;

    std::string describe_type() const;
    /// Zero has the same bits in every type, and a subnormal double can only stand for other bits.
    bool suits_any_type() const;
  };

  Global* global;
  Origin origin;
  std::vector<Entry> entries{};
  std::string bytes{};

  /// Whether debugging information has vouched for the type of every entry.
  bool is_checked = true;
};

/// Reads `cparam`, `common` and `module` of [equation], and refuses what the library has no room
/// for.
std::vector<Constants> read_constants(const Setting& keys, FortranLibrary& library);

/// One of those keys in TOML, in a form that does not depend on how it was spelt.
std::string constants_text(const Setting& setting);

}  // namespace sharpwave
