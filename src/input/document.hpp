// From TOML text to settings, and back.
#pragma once

#include "problem/setting.hpp"

namespace sharpwave {

/// `file` names the text in messages. Each override is "dotted.key=value", where a value that is
/// not TOML is taken as text, since shells eat quotes.
Setting parse_toml(const std::string& text, const std::string& file, const Names& overrides = {});
Setting read_toml(const std::filesystem::path& file);

/// A checked problem as TOML, with its tables in the order of `sections`. toml++ formats the
/// strings. Given whole tables it would sort them, and print 0.4 as 0.40000000000000002.
std::string write_toml(const Setting& root, const Names& sections);

}  // namespace sharpwave
