#include "solver/side_signals.hpp"

#include <fmt/format.h>

#include "base/notice.hpp"
#include "formula/graph.hpp"
#include "solver/time_scale.hpp"

namespace sharpwave {
namespace {

constexpr int max_places = 1024;

/// A side's formula, as one of position and time alone. A material from a file is taken as 1.
Expression without_material(const Problem& problem, const Formula& formula, int side) {
  const Grid& grid = problem.grid;
  Graph graph;
  Terms inputs = graph.inputs(formula.input_count());
  Terms foot = inputs;
  const int axis = side / 2;
  foot[axis] = graph.number(grid.position(axis, side % 2 == 1 ? grid.cells[axis] - 0.5 : 0.5));
  for (const FieldSource& source : problem.material) {
    inputs[first_cell_input + source.component] =
        source.data ? graph.number(1) : graph.insert(source.formula.expression, foot)[0];
  }
  return graph.extract(graph.insert(formula.expression, inputs));
}

bool depends_on(const Expression& expression, int input) {
  std::vector<bool> marked(first_cell_input);
  marked[input] = true;
  return expression.dependence(marked)[expression.outputs[0]];
}

struct Places {
  std::vector<Point> points;
  bool are_all = true;
};

/// The middles of the side's faces, as far as the expression tells them apart. If it changes across
/// the side, those of the next faces outside too.
Places places_on_side(const Grid& grid, const Expression& expression, int side) {
  const int normal = side / 2;
  Places places;
  Index3 counts{1, 1, 1};
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (depends_on(expression, axis)) counts[axis] = axis == normal ? 2 : grid.cells[axis];
  }
  while (counts.product() > Offset{max_places} * counts[normal]) {
    int& most = *std::max_element(counts.entries, counts.entries + 3);
    most = (most + 1) / 2;
    places.are_all = false;
  }
  for_cells({{0, 0, 0}, counts}, [&](const Index3& n) {
    Point point{};
    for (int axis = 0; axis < grid.dimension; ++axis) {
      const double across = side % 2 == 1 ? grid.cells[axis] + n[axis] : -n[axis];
      const double along = (n[axis] + 0.5) * grid.cells[axis] / counts[axis];
      point[axis] = grid.position(axis, axis == normal ? across : along);
    }
    places.points.push_back(point);
  });
  return places;
}

bool reads_material_data(const Problem& problem, const Formula& formula) {
  return std::any_of(problem.material.begin(), problem.material.end(), [&](const FieldSource& m) {
    return m.data && formula.uses[first_cell_input + m.component];
  });
}

}  // namespace

SideSignals::SideSignals(const Problem& problem, std::int64_t events_fired)
    : least_step_(1e-12 * problem.time.end),
      is_fixed_(problem.time.fixed_step.has_value()),
      is_classic_(problem.scheme.is_classic()) {
  const auto fired = static_cast<std::size_t>(events_fired);
  const std::vector<Event>& events = problem.events;
  const Boundaries& boundaries = fired == 0 ? problem.boundaries : events[fired - 1].boundaries;
  const Span times{
      fired == 0 ? 0 : events[fired - 1].time,
      std::min(fired < events.size() ? events[fired].time : HUGE_VAL, problem.time.end)};
  for (int side = 0; side < 2 * problem.grid.dimension; ++side) {
    for (const FieldSource& source : boundaries[side].values) {
      if (source.moves()) add(problem, source.formula, side, times);
    }
  }
}

void SideSignals::add(const Problem& problem, const Formula& formula, int side, Span times) {
  const Expression expression = without_material(problem, formula, side);
  const Places places = places_on_side(problem.grid, expression, side);
  const auto add_terms = [&](const Expression& terms) {
    Graph graph;
    for (const Term term : graph.insert(terms, graph.inputs(formula.input_count()))) {
      const Expression one = graph.extract({term});
      if (depends_on(one, time_input))
        signals_.emplace_back(one, std::vector<Point>(1), times, is_classic_);
    }
  };
  // A switch is met exactly, though it may look like a front that passes.
  if (places.points.size() > 1) add_terms(switches_of(formula));
  // The terms in t alone show a signal even if none of the places lies where it acts.
  if (!places.are_all || reads_material_data(problem, formula)) {
    std::vector<bool> of_cell(formula.input_count(), true);
    of_cell[time_input] = false;
    add_terms(hoist(formula.expression, of_cell).fixed);
  }
  signals_.emplace_back(expression, places.points, times, is_classic_);
  origins_.resize(signals_.size(), formula.origin);
}

PlannedStep SideSignals::follow(double time, const PlannedStep& step) {
  double end = step.end;
  for (std::size_t n = 0; n < signals_.size(); ++n) {
    if (!is_fixed_) {
      end = signals_[n].step_end(time, end, least_step_);
    } else if (signals_[n].hides_pulse(time, end)) {
      notice(fmt::format("warning: {}: time.dt steps over a pulse near t = {:g}; leave dt out",
                         origins_[n].describe(), time));
      signals_.clear();
    }
  }
  return end < step.end ? PlannedStep{end - time, end} : step;
}

}  // namespace sharpwave
