#include "device/partition.hpp"

#include <fmt/format.h>

#include <cmath>

namespace sharpwave {
namespace {

/// The cells on the cut faces of one block; infinite if a block would be thinner than a halo.
double halo_cost(const Index3& cells, const Index3& counts, int ghosts) {
  double cost = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (counts[axis] == 1) continue;
    if (cells[axis] / counts[axis] < ghosts) return HUGE_VAL;
    // A cut across x leaves short rows, and rims a whole pack wide.
    cost += (axis == 0 ? 2.0 : 1.0) * (counts[axis] - 1) / cells[axis];
  }
  return cost;
}

}  // namespace

Partition::Partition(const Problem& problem, int ranks, int rank) : cells_(problem.grid.cells) {
  const int ghosts =
      std::max(problem.scheme.ghosts(), problem.source.empty() ? 0 : continued_cells);
  double least = HUGE_VAL;
  for (int x = 1; x <= ranks; ++x) {
    for (int y = 1; ranks % x == 0 && y <= ranks / x; ++y) {
      const Index3 counts{x, y, ranks / x / y};
      if (counts.product() != ranks || halo_cost(cells_, counts, ghosts) >= least) continue;
      least = halo_cost(cells_, counts, ghosts);
      counts_ = counts;
    }
  }
  if (std::isinf(least)) {
    problem.grid.origin.refuse(fmt::format(
        "{} ranks are too many for {} cells: they cannot form blocks at least {} cells thick",
        ranks, problem.grid.describe(), ghosts));
  }
  place_ = Box{{0, 0, 0}, counts_}.cell(rank);
}

Box Partition::block() const {
  Box block{};
  for (int axis = 0; axis < 3; ++axis) {
    block.begin[axis] = static_cast<int>(Offset{cells_[axis]} * place_[axis] / counts_[axis]);
    block.end[axis] = static_cast<int>(Offset{cells_[axis]} * (place_[axis] + 1) / counts_[axis]);
  }
  return block;
}

Neighbours Partition::neighbours(const Boundaries& boundaries) const {
  Neighbours result{};
  for (int side = 0; side < max_sides; ++side) {
    const int axis = side / 2;
    Index3 place = place_;
    place[axis] += side % 2 == 0 ? -1 : 1;
    if (boundaries[side].kind == BoundaryKind::periodic && counts_[axis] > 1) {
      place[axis] = (place[axis] + counts_[axis]) % counts_[axis];
    }
    const bool exists = Box{{0, 0, 0}, counts_}.contains(place);
    result[side] =
        exists ? place[0] + counts_[0] * (place[1] + counts_[1] * place[2]) : no_neighbour;
  }
  return result;
}

Regions split_by_halo(const Layout& layout, const Neighbours& neighbours) {
  Regions regions;
  Box inner = layout.interior();
  for (int axis = 2; axis >= 0; --axis) {
    // Along x a box must begin and end on a whole pack.
    const int unit = axis == 0 ? layout.alignment() : 1;
    const int cells = layout.cells[axis];
    const int begin =
        neighbours[2 * axis] == no_neighbour ? 0 : divide_up(layout.ghosts, unit) * unit;
    const int end =
        neighbours[2 * axis + 1] == no_neighbour ? cells : (cells - layout.ghosts) / unit * unit;
    if (begin >= end) return {{}, {layout.interior()}};
    Box below = inner;
    Box above = inner;
    below.end[axis] = inner.begin[axis] = begin;
    above.begin[axis] = inner.end[axis] = end;
    if (begin > 0) regions.rim.push_back(below);
    if (end < cells) regions.rim.push_back(above);
  }
  regions.inner = {inner};
  return regions;
}

}  // namespace sharpwave
