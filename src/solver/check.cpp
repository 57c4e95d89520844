#include "solver/check.hpp"

#include <cmath>

#include "base/world.hpp"
#include "boundary/boundary_values.hpp"
#include "boundary/side_signals.hpp"
#include "fields/initial_data.hpp"
#include "fields/source_weights.hpp"
#include "modules/material_formulas.hpp"
#include "modules/source_formulas.hpp"
#include "time/forcing_signals.hpp"
#include "time/step_control.hpp"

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
    const auto [flow, celerity] = problem.model.speeds(q.data(), material.data(), axis);
    const double width = grid.spacing(axis);
    rate = problem.scheme.is_classic() ? std::max(rate, (flow + celerity) / width)
                                       : rate + (flow + celerity / (width * norm)) / width;
    if (!std::isfinite(flow + celerity)) return HUGE_VAL;
  }
  return problem.has_capacity ? rate / material[problem.capacity_component()] : rate;
}

/// The rates that the boundaries would bring to the initial state.
class SideRates {
 public:
  SideRates(const Problem& problem, const Boundaries& boundaries, const Partition& partition,
            const HostField& material, const HostField& q)
      : problem_(problem),
        material_(material),
        q_(q),
        boundary_(problem, boundaries, partition.neighbours(boundaries), material),
        given_(boundary_.plan().values_per_stage) {}

  const Formula* evaluate(double time) {
    return boundary_.evaluate(time, 0, {{Register::start, Register::a, 0, 1}}, given_.data());
  }

  /// At the time that was last evaluated.
  double rate() const {
    std::vector<double> state(q_.layout.components);
    std::vector<double> medium(material_.layout.components);
    std::vector<double> values(state.size());
    double largest = 0;
    boundary_.for_columns(
        [&](const GhostSide& side, int column, const Index3& foot, const SideRule& rule) {
          const auto& guess = problem_.model.rules.guess_open_state;
          const bool is_open = rule.kind == BoundaryKind::open;
          if (reflects(rule.kind) || (is_open && !guess)) return;
          q_.read(foot, state.data());
          material_.read(foot, medium.data());
          for (const int slot : rule.slots)
            (is_open ? values : state)[slot] = given_[side.value_index(0, slot, column)];
          if (is_open) guess(rule, side.axis, values, state);
          largest = std::max(largest, rate_of_cell(problem_, state, medium));
        });
    return world::largest(largest);
  }

 private:
  const Problem& problem_;
  const HostField& material_;
  const HostField& q_;
  BoundaryValues boundary_;
  std::vector<double> given_;
};

/// The steps of the run, if the waves stay as fast as the boundaries have yet made them.
double count_driven_steps(const Problem& problem, Clock clock, const Partition& partition,
                          const HostField& material, const HostField& q) {
  const double end = problem.time.end;
  double steps = 0;
  int looks = 0;
  for (std::size_t n = 0; n <= problem.events.size() && clock.time < end; ++n) {
    const Boundaries& boundaries = n == 0 ? problem.boundaries : problem.events[n - 1].boundaries;
    const double until = n < problem.events.size() ? std::min(problem.events[n].time, end) : end;
    SideRates sides(problem, boundaries, partition, material, q);
    Signals signals = signals_of(problem, static_cast<std::int64_t>(n), material);
    while (clock.time < until) {
      sides.evaluate(clock.time);
      if (const double rate = sides.rate(); std::isfinite(rate))
        clock.cfl_rate = std::max(clock.cfl_rate, rate);
      const double stop = std::min(clock.time + end / 32, until);
      PlannedStep step{stop - clock.time, stop};
      if (++looks < 500) step = signals.follow(clock.time, step);
      steps += std::max(step.dt / natural_step(problem, clock), step.end < stop ? 1.0 : 0.0);
      clock.time = step.end;
    }
  }
  return steps;
}

}  // namespace

Forecast check_on_host(const Problem& problem) {
  // Writing their code finds formulas that are too large.
  if (problem.material_moves()) material_module(problem);

  const Partition partition(problem, world::size(), world::rank());
  const Box block = partition.block();
  require_memory(problem, field_bytes(problem, block, 1));
  if (!problem.source.empty()) {
    const SourceForm form = source_form(problem, block);
    source_module(problem, form);
    source_weights(form, problem.grid, state_layout(problem, block), block);
  }
  const OwnedField material(material_layout(problem, block), block);
  make_material(problem, material);
  const OwnedField q(state_layout(problem, block), block);
  make_initial_state(problem, material, q);

  // With no exchange between ranks, the corners have no material.
  Problem plain = problem;
  plain.scheme.multidimensional = plain.model.looks_sideways = false;
  SideRates sides(plain, problem.boundaries, partition, material, q);
  world::together([&] {
    if (const Formula* formula = sides.evaluate(0))
      formula->origin.refuse("is not finite at t = 0");
  });
  if (!problem.model.speeds) return {};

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
  rate = std::max(world::largest(rate), sides.rate());
  if (!std::isfinite(rate)) refuse_first_waves(problem, "a wave speed is not finite");
  check_fixed_step(problem, rate);
  Forecast forecast;
  forecast.clock.cfl_rate = rate;
  forecast.clock.forcing_limit = step_in_quiet(problem, problem.boundaries, rate);
  if (!problem.time.fixed_step)
    forecast.driven_steps = count_driven_steps(plain, forecast.clock, partition, material, q);
  return forecast;
}

}  // namespace sharpwave
