// Opens a data file of any format. The content says which.
#pragma once

#include "grid/samples.hpp"

namespace sharpwave {

Samples open_samples(const DataFile& file, const Grid& grid);

}  // namespace sharpwave
