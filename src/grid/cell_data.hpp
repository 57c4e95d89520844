// A profile or a raster that formulas use by name. They see its mean over each cell, just as a
// field that is read from the file gets it.
#pragma once

#include "base/checksum.hpp"
#include "grid/host_field.hpp"
#include "grid/samples.hpp"

namespace sharpwave {

class CellData {
 public:
  CellData(const DataFile& file, const Samples& samples, const Grid& grid);

  const std::vector<int>& axes() const { return axes_; }
  double in(const Index3& cell) const;
  /// On a face it is the mean of both sides, and beyond the grid that of the nearest cell.
  double at(const Point& position) const;
  const Checksum& checksum() const { return checksum_; }

 private:
  std::vector<int> axes_;
  Grid grid_;  // with one cell along the other axes
  OwnedField values_;
  Checksum checksum_;
};

}  // namespace sharpwave
