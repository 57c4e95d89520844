// The value at a point, from the averages of a box of cells around it.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "grid/grid.hpp"
#include "kernels/grid/subcell.hpp"

namespace sharpwave {

/// Boxes here count from the point's own cell, which is {0, 0, 0}.
/// This one grows from that cell, on all sides in turn, until it is `width` cells wide or would
/// take in a cell that does not belong. belongs(cell, axis, side) is asked as it grows to side -1
/// or 1.
Box grow_stencil(int dimension, int width,
                 const std::function<bool(const Index3&, int, int)>& belongs);

/// The place of a cell in a list of a box's cells, x running fastest.
inline Offset place_in(const Box& box, const Index3& cell) {
  const Index3 size = box.extent();
  return (Offset{cell[2] - box.begin[2]} * size[1] + cell[1] - box.begin[1]) * size[0] + cell[0] -
         box.begin[0];
}

/// Along one axis after another, it takes the polynomial that has the cells' averages, and limits
/// its value. On smooth data the order is the width of the box.
class PointRule {
 public:
  /// `offset` is from the cell's centre, in cell widths.
  PointRule(int dimension, const Box& box, const Point& offset);

  const Box& box() const { return box_; }

  /// `averages` lists the box, and is used up.
  double value(std::vector<double>& averages) const;
  /// Adds the lines through the point's cell.
  void add_roughness(const std::vector<double>& averages, subcell::Roughness& roughness) const;

 private:
  subcell::Reach reach(int axis) const { return {-box_.begin[axis], box_.end[axis] - 1}; }

  int dimension_;
  Box box_;
  std::array<std::vector<double>, 3> weights_;
};

}  // namespace sharpwave
