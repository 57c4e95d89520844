#include "solver/check.hpp"

#include <cmath>

#include "base/world.hpp"
#include "solver/boundary_values.hpp"
#include "solver/initial_data.hpp"
#include "solver/moving_material.hpp"
#include "solver/source_formulas.hpp"
#include "solver/step_control.hpp"

namespace sharpwave {
namespace {

/// As the stage kernel sums it over the axes.
double rate_of_cell(const Problem& problem, const std::vector<double>& q,
                    const std::vector<double>& material) {
  const Grid& grid = problem.grid;
  double norm = 0;
  for (int axis = 0; axis < grid.dimension; ++axis) norm = std::hypot(norm, 1 / grid.spacing(axis));
  double rate = 0;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const auto [flow, sound] = problem.model.speeds(q.data(), material.data(), axis);
    const double width = grid.spacing(axis);
    rate = problem.scheme.is_classic() ? std::max(rate, (flow + sound) / width)
                                       : rate + (flow + sound / (width * norm)) / width;
    if (!std::isfinite(flow + sound)) return HUGE_VAL;
  }
  return problem.has_capacity ? rate / material[problem.capacity_component()] : rate;
}

}  // namespace

double check_on_host(const Problem& problem) {
  // Writing their code finds formulas that are too large.
  if (!problem.source.empty()) source_module(problem);
  if (problem.material_moves()) material_module(problem);

  const Partition partition(problem, world::size(), world::rank());
  const Box block = partition.block();
  require_memory(problem, field_bytes(problem, block, 1));
  const OwnedField material(material_layout(problem, block), block);
  make_material(problem, material);
  const OwnedField q(state_layout(problem, block), block);
  make_initial_state(problem, material, q);

  // With no exchange between ranks, the corners have no material.
  Problem plain = problem;
  plain.scheme.multidimensional = plain.model.looks_sideways = false;
  BoundaryValues boundary(plain, problem.boundaries, partition.neighbours(problem.boundaries),
                          material);
  std::vector<double> given(boundary.plan().values_per_stage);
  world::together([&] {
    if (const Formula* formula = boundary.evaluate(0, given.data()))
      formula->origin.refuse("is not finite at t = 0");
  });
  if (!problem.model.speeds) return 0;

  double rate = 0;
  std::vector<double> state(q.layout.components);
  std::vector<double> medium(material.layout.components);
  const auto read = [&](const Index3& cell) {
    q.read(cell, state.data());
    material.read(cell, medium.data());
  };
  for_cells(block, [&](const Index3& cell) {
    const double before = state[0];
    read(cell);
    rate = std::max(rate, rate_of_cell(problem, state, medium));
    if (!problem.model.is_scalar || cell[0] == block.begin[0]) return;
    state[0] = 0.5 * (before + state[0]);  // a flux that is not convex is fastest within a jump
    const double within = rate_of_cell(problem, state, medium);
    if (std::isfinite(within)) rate = std::max(rate, within);
    read(cell);
  });
  boundary.for_columns([&](const GhostSide& side, int column, const Index3& foot) {
    if (side.kind == BoundaryKind::moving_wall) return;
    read(foot);
    for (int v = 0; v < side.values; ++v) {
      if ((side.given >> v & 1U) != 0) state[v] = given[side.value_index(0, v, column)];
    }
    rate = std::max(rate, rate_of_cell(problem, state, medium));
  });
  rate = world::largest(rate);
  if (!std::isfinite(rate)) refuse_first_waves(problem, "a wave speed is not finite");
  check_fixed_step(problem, rate);
  return rate;
}

}  // namespace sharpwave
