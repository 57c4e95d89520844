// A uniform Cartesian grid.
#pragma once

#include <array>
#include <string>

#include "base/errors.hpp"
#include "kernels/grid/layout.hpp"

namespace sharpwave {

constexpr std::array<const char*, 3> axis_names{"x", "y", "z"};

using Point = std::array<double, 3>;

struct Grid {
  int dimension = 1;
  Point lower{0, 0, 0};
  Point upper{1, 1, 1};
  Index3 cells{1, 1, 1};
  Origin origin;  // of the cell counts

  double spacing(int axis) const { return (upper[axis] - lower[axis]) / cells[axis]; }
  double cell_volume() const { return spacing(0) * spacing(1) * spacing(2); }

  /// The position `i` cell widths above the lower bound. It is reckoned from the middle, so that
  /// mirrored cells of a symmetric grid have opposite positions to the bit.
  double position(int axis, double i) const {
    return 0.5 * (lower[axis] + upper[axis]) + (i - 0.5 * cells[axis]) * spacing(axis);
  }

  Point center(const Index3& cell) const {
    return {position(0, cell[0] + 0.5), position(1, cell[1] + 0.5), position(2, cell[2] + 0.5)};
  }

  /// "500 x 250"
  std::string describe() const;
  /// "cell (3, 7) at x = 0.35, y = 0.75"
  std::string describe(const Index3& cell) const;
};

}  // namespace sharpwave
