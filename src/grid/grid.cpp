#include "grid/grid.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/text.hpp"

namespace sharpwave {

std::string Grid::describe() const {
  return fmt::format("{}", fmt::join(cells.entries, cells.entries + dimension, " x "));
}

std::string Grid::describe(const Index3& cell) const {
  Names position;
  for (int axis = 0; axis < dimension; ++axis) {
    position.push_back(fmt::format("{} = {:.6g}", axis_names[axis], center(cell)[axis]));
  }
  return fmt::format("cell ({}) at {}", fmt::join(cell.entries, cell.entries + dimension, ", "),
                     join(position));
}

}  // namespace sharpwave
