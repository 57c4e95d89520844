#include "equations/atmosphere.hpp"

#include <cmath>

#include "fields/sampler.hpp"
#include "problem/problem.hpp"

namespace sharpwave {
namespace {

FieldSources at_centers(FieldSources sources) {
  for (FieldSource& source : sources) source.sampling = Sampling::center;
  return sources;
}

/// In the cells of a block, and in those of the grid next to it.
OwnedField potential_around(const Problem& problem, Box block) {
  const Grid& grid = problem.grid;
  for (int axis = 0; axis < 3; ++axis) {
    block.begin[axis] = std::max(block.begin[axis] - 1, 0);
    block.end[axis] = std::min(block.end[axis] + 1, grid.cells[axis]);
  }
  OwnedField potential(Layout(grid.dimension, block.extent(), 1, 0), block);
  sample_fields({source_of(problem.material, 0)}, problem, 0, potential, potential);
  return potential;
}

/// How far the stratification may take a cell's mean from the value at its centre, as a share of
/// either. For an isothermal layer that is (Δφ / θ)² / 24, and as much of Δ²φ / θ.
double share_of_stratification(const HostField& potential, const Index3& cell, double theta) {
  double share = 0;
  for (int axis = 0; axis < potential.layout.dimension; ++axis) {
    std::vector<double> rises;
    for (const int k : {-1, 1}) {
      Index3 next = cell;
      next[axis] += k;
      if (potential.block.contains(next))
        rises.push_back((potential(0, next) - potential(0, cell)) / theta);
    }
    for (const double rise : rises) share += 0.1 * rise * rise;
    if (!rises.empty()) share += 0.1 * std::abs(rises.front() + (rises.size() > 1 ? rises[1] : 0));
  }
  return share;
}

/// The scheme balances the values at the cells' centres, and is of order 2, as is their difference
/// from the means. So a cell moves from its mean towards its centre, as far as gravity explains. A
/// blast within it keeps its energy.
void lean_to_centers(double gamma, const Problem& problem, const HostField& material,
                     const HostField& q) {
  const OwnedField centers(q.layout, q.block);
  sample_fields(at_centers(problem.initial), problem, 0, material, centers);
  const OwnedField potential = potential_around(problem, q.block);
  const int energy = q.layout.components - 1;
  for_cells(q.block, [&](const Index3& cell) {
    const auto departure = [&](int v) { return std::abs(centers(v, cell) / q(v, cell) - 1); };
    const double theta = (gamma - 1) * q(energy, cell) / q(0, cell);
    const double allowed = std::min(share_of_stratification(potential, cell, theta), 0.5);
    const double needed = std::max(departure(0), departure(energy));
    if (!(theta > 0 && std::isfinite(needed))) return;
    for (int v = 0; v <= energy; ++v) {
      q(v, cell) = needed <= allowed
                       ? centers(v, cell)
                       : q(v, cell) + allowed / needed * (centers(v, cell) - q(v, cell));
    }
  });
}

}  // namespace

void add_potential_rules(FamilyRules& rules, double gamma) {
  rules.is_stratified = true;
  rules.adjust_initial = std::bind_front(lean_to_centers, gamma);
  rules.complete_side = [](const Problem& problem, const HostField& /*material*/, GhostSide& side) {
    side.continues_material = problem.grid.cells[side.axis] > 1 && !reflects(side.kind) &&
                              side.kind != BoundaryKind::periodic;
  };
}

}  // namespace sharpwave
