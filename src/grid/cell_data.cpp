#include "grid/cell_data.hpp"

#include <algorithm>
#include <cmath>

#include "grid/resample.hpp"

namespace sharpwave {
namespace {

Grid spanned_part(const Grid& grid, const std::vector<int>& axes, const DataFile& file) {
  Grid part = grid;
  part.cells = {1, 1, 1};
  double count = 1;
  for (const int axis : axes) count *= part.cells[axis] = grid.cells[axis];
  if (count > 2e9) file.refuse("data in [define] may span at most 2e9 cells");
  return part;
}

}  // namespace

CellData::CellData(const DataFile& file, const Samples& samples, const Grid& grid)
    : axes_(samples.axes),
      grid_(spanned_part(grid, axes_, file)),
      values_(Layout(grid.dimension, grid_.cells, 1, 0), {{0, 0, 0}, grid_.cells}) {
  resample(file, samples, grid_, Resampling::mean, values_, 0);
  std::uint64_t place = 0;
  for_cells(values_.block, [&](const Index3& cell) { checksum_.add(place++, values_(0, cell)); });
}

double CellData::in(const Index3& cell) const {
  Index3 own{0, 0, 0};
  for (const int axis : axes_) own[axis] = cell[axis];
  return values_(0, own);
}

double CellData::at(const Point& position) const {
  constexpr double hair = 1e-6;
  Index3 below{0, 0, 0};
  Index3 above{0, 0, 0};
  for (const int axis : axes_) {
    const double index = (position[axis] - grid_.lower[axis]) / grid_.spacing(axis);
    const auto cell = [&](double i) {
      return static_cast<int>(std::clamp(i, 0.0, grid_.cells[axis] - 1.0));
    };
    if (std::isnan(index)) return NAN;
    below[axis] = cell(index - hair);
    above[axis] = cell(index + hair);
  }
  return values_(0, below) + 0.5 * (values_(0, above) - values_(0, below));
}

}  // namespace sharpwave
