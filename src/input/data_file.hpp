// A table such as { file = "bed.asc" }, in place of a formula.
#pragma once

#include "grid/samples.hpp"
#include "problem/setting.hpp"

namespace sharpwave {

/// `dimension` is 0 for a time series.
DataFile read_data_file(const Setting& table, int dimension);

/// Makes the paths in a problem absolute, taking them as relative to `folder`.
void anchor_paths(Setting& root, const std::filesystem::path& folder);

}  // namespace sharpwave
