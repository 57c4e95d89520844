#include "solver/boundary_values.hpp"

#include <algorithm>
#include <cmath>

namespace sharpwave {
namespace {

Box feet_of_side(const Layout& layout, int axis, bool upper, bool has_corners) {
  Box feet = layout.interior();
  feet.begin[0] = has_corners ? -1 : 0;
  feet.end[0] = padded(feet.end[0]) + (has_corners ? 1 : 0);
  feet.begin[axis] = upper ? layout.cells[axis] - 1 : 0;
  feet.end[axis] = feet.begin[axis] + 1;
  return feet;
}

bool uses_only_time(const Formula& formula) {
  return std::count(formula.uses.begin(), formula.uses.end(), true) ==
         (formula.uses[time_input] ? 1 : 0);
}

}  // namespace

BoundaryValues::BoundaryValues(const Problem& problem, const Boundaries& boundaries,
                               const Neighbours& neighbours, const HostField& material)
    : grid_(problem.grid), material_(material) {
  for (int number = 0; number < 2 * grid_.dimension; ++number) {
    const Boundary& boundary = boundaries[number];
    GhostSide& side = plan_.sides[number];
    side.kind = boundary.kind;
    side.axis = number / 2;
    side.upper = number % 2 == 1;
    side.has_corners = problem.scheme.multidimensional;
    side.feet = feet_of_side(material.layout, side.axis, side.upper, side.has_corners);
    side.columns = static_cast<int>(side.feet.extent().product());
    if (!takes_values(side.kind) || neighbours[number] != no_neighbour) continue;

    side.values = side.kind == BoundaryKind::moving_wall ? 1 : problem.model.num_variables();
    side.first_value = plan_.values_per_stage;
    plan_.values_per_stage = side.value_index(material.layout.ghosts, 0, 0);
    for (const FieldSource& source : boundary.values) {
      side.given |= 1U << source.component;
      entries_.push_back(
          {number, source.component, uses_only_time(source.formula), {source, problem}});
    }
  }
}

const Formula* BoundaryValues::evaluate(double time, double* values) {
  const Formula* not_finite = nullptr;
  for (Entry& entry : entries_) {
    entry.sampler.set_time(time);
    if (!evaluate_entry(entry, values) && not_finite == nullptr)
      not_finite = &entry.sampler.formula();
  }
  return not_finite;
}

bool BoundaryValues::evaluate_entry(Entry& entry, double* values) const {
  const GhostSide& side = plan_.sides[entry.side];
  const bool on_wall = side.kind == BoundaryKind::moving_wall;
  const bool varies_by_layer = !on_wall && entry.sampler.formula().uses[side.axis];
  const double wall = side.upper ? grid_.upper[side.axis] : grid_.lower[side.axis];
  const double outward = (side.upper ? 1 : -1) * grid_.spacing(side.axis);
  const Box& block = material_.block;

  bool is_finite = true;
  double value = 0;
  int column = 0;
  for_cells(side.feet, [&](Index3 foot) {
    for (int axis = 0; axis < 3; ++axis) {  // padding repeats the cell before it
      const int last =
          std::min(block.end[axis] + (side.has_corners ? 1 : 0), grid_.cells[axis]) - 1;
      foot[axis] = std::clamp(block.begin[axis] + foot[axis], 0, last);
    }
    for (int layer = 0; layer < material_.layout.ghosts; ++layer) {
      if (layer == 0 ? column == 0 || !entry.is_uniform : varies_by_layer) {
        Point center = grid_.center(foot);
        center[side.axis] = on_wall ? wall : wall + (layer + 0.5) * outward;
        entry.sampler.set_material(material_, foot);
        value = entry.sampler(center, on_wall ? side.axis : -1);
        is_finite = is_finite && std::isfinite(value);
      }
      values[side.value_index(layer, entry.value, column)] = value;
    }
    ++column;
  });
  return is_finite;
}

}  // namespace sharpwave
