#include "fields/interfaces.hpp"

#include <cmath>

#include "fields/reductions.hpp"

namespace sharpwave {

Periodicity periodicity_of(const Boundaries& boundaries) {
  Periodicity periodic{};
  for (std::size_t axis = 0; axis < 3; ++axis)
    periodic[axis] = boundaries[2 * axis].kind == BoundaryKind::periodic;
  return periodic;
}

Interfaces::Interfaces(const Problem& problem, const HostField& material)
    : cells_(problem.grid.cells) {
  if (!problem.material_varies() || problem.material_moves()) return;
  for (int m = 0; m < material.layout.components; ++m) {
    const auto value = [&](const Index3& cell) { return material(m, cell); };
    floors_.push_back(problem.must_be_positive(m) ? 0 : largest_size(material.block, value));
  }
}

/// A jump is a step of more than a thousandth, and five times the median of the steps around it.
bool Interfaces::follows(const HostField& material, Index3 cell, int axis, int first,
                         int last) const {
  const int face = cell[axis];
  for (int m = 0; m < static_cast<int>(floors_.size()); ++m) {
    const auto value = [&](int i) {
      cell[axis] = i;
      return material(m, cell);
    };
    const auto step = [&](int i) { return std::abs(value(i + 1) - value(i)); };
    if (step(face) <= 1e-3 * std::max({floors_[m], value(face), value(face + 1)})) continue;
    int far_smaller = 0;
    for (int i = first; i < last; ++i) far_smaller += 5 * step(i) < step(face) ? 1 : 0;
    if (2 * far_smaller >= last - first) return true;
  }
  return false;
}

subcell::Reach Interfaces::reach(const HostField& material, const Index3& cell, int axis,
                                 bool is_periodic) const {
  const int own = cell[axis];
  const int first = is_periodic ? own - 3 : std::max(own - 3, 0);
  const int last = is_periodic ? own + 3 : std::min(own + 3, cells_[axis] - 1);
  const auto is_open_after = [&](int i) {
    Index3 before = cell;
    before[axis] = i;
    return i >= first && i < last && !follows(material, before, axis, first, last);
  };
  subcell::Reach reach{0, 0};
  while (is_open_after(own - reach.below - 1)) ++reach.below;
  while (is_open_after(own + reach.above)) ++reach.above;
  // Two cells cannot tell a slope from a jump.
  return reach.below + reach.above < 2 ? subcell::Reach{0, 0} : reach;
}

}  // namespace sharpwave
