// From a data file to cell values.
#pragma once

#include "data/samples.hpp"
#include "data/weights.hpp"

namespace sharpwave {

/// Fills one component of a field. A cell gets the mean of the linear interpolant at evenly spaced
/// points, as many along each axis as it holds samples, or just the value `at_center`. So data on
/// the grid itself are kept, finer data are averaged, and a linear function is exact.
void resample(const DataFile& file, const Grid& grid, bool at_center, const HostField& field,
              int component);

/// The weights that it gives the samples `at` along an axis, in the cell from `lower` on.
AxisWeights weights_of(const std::vector<double>& at, double lower, double width, bool at_center);

}  // namespace sharpwave
