#include "boundary/forcing_size.hpp"

#include <cmath>

#include "base/world.hpp"
#include "boundary/boundary_values.hpp"
#include "fields/cell_formulas.hpp"
#include "grid/extent.hpp"

namespace sharpwave {
namespace {

double& size_of(ForcingSize& forcing, int measure) {
  if (measure == SideRule::a_pressure) return forcing.pressure;
  return measure == SideRule::a_velocity ? forcing.velocity : forcing.variables[measure];
}

void add_sides(ForcingSize& forcing, const Problem& problem, const Boundaries& boundaries,
               double start, const HostField& material) {
  const Partition partition(problem, world::size(), world::rank());
  BoundaryValues sides(problem, boundaries, partition.neighbours(boundaries), material);
  std::vector<double> values(sides.plan().values_per_stage);
  const Integrator instant{{Register::start, Register::a, 0, 1}};
  constexpr int even = 32;  // times across the run, and then ever nearer to its start
  for (int n = 1; n <= even + 16; ++n) {
    const double share = n <= even ? (n - 0.382) / even : std::ldexp(0.618 / even, even - n);
    sides.evaluate(start + share * (problem.time.end - start), 0, instant, values.data());
    sides.for_columns([&](const GhostSide& side, int column, const Index3&, const SideRule& rule) {
      for (std::size_t k = 0; k < rule.slots.size(); ++k) {
        const double value = std::abs(values[side.value_index(0, rule.slots[k], column)]);
        double& size = size_of(forcing, rule.measures[k]);
        if (std::isfinite(value)) size = std::max(size, value);
      }
    });
  }
}

/// As if the event met the initial state.
void add_state(ForcingSize& forcing, const Problem& problem, const Event& event,
               const HostField& material, const HostField& initial) {
  const OwnedField q(initial.layout, initial.block);
  std::copy_n(initial.values, initial.layout.size, q.values);
  if (assign_state(event.state, problem, event.time, material, q)) return;
  for (int v = 0; v < q.layout.components; ++v)
    forcing.variables[v] = std::max(forcing.variables[v], extent_of(q, v).size());
}

}  // namespace

ForcingSize measure_forcing(const Problem& problem, const HostField& material,
                            const HostField& initial) {
  ForcingSize forcing{std::vector<double>(problem.model.num_variables())};
  add_sides(forcing, problem, problem.boundaries, 0, material);
  for (const Event& event : problem.events) {
    add_sides(forcing, problem, event.boundaries, event.time, material);
    if (!event.state.empty()) add_state(forcing, problem, event, material, initial);
  }
  for (double& size : forcing.variables) size = world::largest(size);
  forcing.pressure = world::largest(forcing.pressure);
  forcing.velocity = world::largest(forcing.velocity);
  return forcing;
}

}  // namespace sharpwave
