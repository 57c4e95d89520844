// The files that a problem names.
#pragma once

#include "problem/problem.hpp"

namespace sharpwave {

/// Makes their paths absolute, taking them as relative to `folder`, and lists them. The problem
/// that a run recorded `may_have_moved` with its data, and then they are looked for near it.
std::vector<InputFile> anchor_paths(Setting& root, const std::filesystem::path& folder,
                                    bool may_have_moved);

}  // namespace sharpwave
