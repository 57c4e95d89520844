// From a data file to cell values.
#pragma once

#include "grid/samples.hpp"
#include "grid/weights.hpp"

namespace sharpwave {

/// What a cell gets of the linear interpolant.
enum class Resampling {
  center,  // its value there
  /// Its mean at evenly spaced points, as many along each axis as the cell holds samples. So data
  /// on the grid itself are kept, finer data are averaged, and a linear function is exact.
  mean,
  /// The same, but its integral where the samples are uneven, as in a table of a layer's edges.
  layers
};

/// Fills one component of a field.
void resample(const DataFile& file, const Grid& grid, Resampling how, const HostField& field,
              int component);
/// The same, from the file's samples.
void resample(const DataFile& file, const Samples& samples, const Grid& grid, Resampling how,
              const HostField& field, int component);

/// The weights that it gives the samples `at` along an axis, in the cell from `lower` on.
AxisWeights weights_of(const std::vector<double>& at, double lower, double width, Resampling how);

}  // namespace sharpwave
