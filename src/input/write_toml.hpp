#pragma once

#include "problem/setting.hpp"

namespace sharpwave {

/// A checked problem as TOML, with its tables in the order of `sections`. toml++ formats the
/// strings. Given whole tables it would sort them, and print 0.4 as 0.40000000000000002.
std::string write_toml(const Setting& root, const Names& sections);

}  // namespace sharpwave
