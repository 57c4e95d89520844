// Averaging a fine solution onto a coarser grid, conservatively.
#pragma once

#include "io/hdf5_file.hpp"

namespace sharpwave {

/// Fills one component of `coarse` from a dataset on the grid `fine`, which has the same bounds.
/// Where a coarse face cuts a fine cell, that cell is split by a polynomial of degree 8: splitting
/// it evenly would limit a study to second order.
void coarsen(const Hdf5File& file, const std::string& dataset, const Grid& fine, const Grid& grid,
             const HostField& coarse, int component);

}  // namespace sharpwave
