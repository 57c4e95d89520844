// From a problem file to a Problem.
#pragma once

#include "problem/problem.hpp"

namespace sharpwave {

/// Reads a problem from TOML text. `overrides` are "dotted.key=value"; `file` is for messages,
/// and data files are looked for beside it. A problem that names `externals` can be sampled, but
/// not solved.
Problem parse_problem(const std::string& text, const Catalog& catalog, const Names& overrides = {},
                      const std::string& file = "problem", const Externals& externals = {});

Problem read_problem(const std::filesystem::path& file, const Catalog& catalog,
                     const Names& overrides = {});

}  // namespace sharpwave
