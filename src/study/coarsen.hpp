// Averaging a fine solution onto a coarser grid, conservatively.
#pragma once

#include "io/hdf5_file.hpp"

namespace sharpwave {

/// Fills each component of `coarse` from a dataset of a frame, whose grid has the same bounds.
/// Where a coarse face cuts a fine cell, that cell is split by a polynomial of degree 8: splitting
/// it evenly would limit a study to second order.
void coarsen(const Hdf5File& frame, const Names& datasets, const Grid& grid,
             const HostField& coarse);

}  // namespace sharpwave
