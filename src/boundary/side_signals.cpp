#include "boundary/side_signals.hpp"

#include "base/world.hpp"
#include "boundary/side_rule.hpp"
#include "formula/graph.hpp"
#include "time/forcing_signals.hpp"

namespace sharpwave {
namespace {

constexpr int max_places = 1024;
constexpr std::size_t max_materials = 16;

Expression signal_of(const Problem& problem, const Formula& formula, const std::string& name,
                     int side) {
  Graph graph;
  const Terms inputs = inputs_at_side(problem, graph, side);
  Term value = graph.insert(formula.expression, inputs)[0];
  if (const auto& watched = problem.model.rules.watched_signal)
    value = watched(name, value, inputs[first_cell_input]);
  return graph.extract({value});
}

/// How many faces of the side are watched along each axis. If the expression changes across the
/// side, the next faces outside are watched too.
Index3 count_places(const Problem& problem, const Expression& expression, int normal) {
  bool reads_varying_material = false;
  for (int input = first_cell_input; input < lag_input(problem); ++input) {
    if (expression.reads(input) && problem.material_varies()) reads_varying_material = true;
  }
  Index3 counts{1, 1, 1};
  for (int axis = 0; axis < problem.grid.dimension; ++axis) {
    if (axis == normal && expression.reads(axis)) counts[axis] = 2;
    if (axis != normal && (expression.reads(axis) || reads_varying_material))
      counts[axis] = problem.grid.cells[axis];
  }
  return counts;
}

Index3 thinned_out(Index3 counts, int normal) {
  while (counts.product() > Offset{max_places} * counts[normal]) {
    int& most = *std::max_element(counts.entries, counts.entries + 3);
    most = (most + 1) / 2;
  }
  return counts;
}

/// The middles of so many faces, with the material inside them. Those that the expression cannot
/// tell apart count once.
std::vector<Place> places_on_side(const Problem& problem, const Expression& expression,
                                  const HostField& material, int side, const Index3& counts) {
  const Grid& grid = problem.grid;
  const int inputs = lag_input(problem);
  const bool is_upper = side % 2 == 1;
  std::vector<double> all;
  for_cells({{0, 0, 0}, counts}, [&](const Index3& n) {
    Place place(inputs);
    Index3 foot{0, 0, 0};
    for (int axis = 0; axis < grid.dimension; ++axis) {
      const int cells = grid.cells[axis];
      if (axis == side / 2) {
        foot[axis] = is_upper ? cells - 1 : 0;
        place[axis] = grid.position(axis, is_upper ? cells + n[axis] : -n[axis]);
      } else {
        foot[axis] = static_cast<int>((n[axis] + 0.5) * cells / counts[axis]);
        place[axis] = grid.position(axis, foot[axis] + 0.5);
      }
    }
    const bool is_own = material.block.contains(foot);
    if (is_own) material.read(foot, place.data() + first_cell_input);
    for (int input = 0; input < inputs; ++input) all.push_back(is_own ? place[input] : 0);
  });
  world::add_up(all.data(), all.size());

  std::vector<Place> places;
  for (auto first = all.begin(); first != all.end(); first += inputs)
    places.emplace_back(first, first + inputs);
  for (int input = 0; input < inputs; ++input) {
    if (expression.reads(input)) continue;
    for (Place& place : places) place[input] = 0;
  }
  std::ranges::sort(places);
  places.erase(std::unique(places.begin(), places.end()), places.end());
  return places;
}

void watch_side(const Problem& problem, const Expression& expression, const HostField& material,
                int side, const std::function<void(const Expression&, std::vector<Place>)>& watch) {
  const int inputs = lag_input(problem);
  const Index3 faces = count_places(problem, expression, side / 2);
  const Index3 counts = thinned_out(faces, side / 2);
  std::vector<Place> places = places_on_side(problem, expression, material, side, counts);
  bool are_all = counts.product() == faces.product();
  if (!expression.reads(0) && !expression.reads(1) && !expression.reads(2) &&
      places.size() > max_materials) {
    // They differ only in the material, so some from the least to the largest stand for all.
    for (std::size_t n = 1; n < max_materials; ++n)
      places[n] = places[n * (places.size() - 1) / (max_materials - 1)];
    places.resize(max_materials);
    are_all = false;
  }
  const auto add_terms = [&](const Expression& terms) {
    Graph graph;
    for (const Term term : graph.insert(terms, graph.inputs(inputs))) {
      const Expression one = graph.extract({term});
      if (one.reads(time_input)) watch(one, {places[0]});
    }
  };
  // A switch is met exactly, though it may look like a front that passes.
  if (places.size() > 1) add_terms(switches_of(expression, inputs));
  // The terms in t alone show a signal even if none of the places lies where it acts.
  if (!are_all) {
    std::vector<bool> of_cell(inputs, true);
    of_cell[time_input] = false;
    add_terms(hoist(expression, of_cell).fixed);
  }
  watch(expression, places);
}

}  // namespace

Signals signals_of(const Problem& problem, std::int64_t events_fired, const HostField& material) {
  Signals signals(problem);
  const auto fired = static_cast<std::size_t>(events_fired);
  const std::vector<Event>& events = problem.events;
  const Boundaries& boundaries = fired == 0 ? problem.boundaries : events[fired - 1].boundaries;
  const Span times{
      fired == 0 ? 0 : events[fired - 1].time,
      std::min(fired < events.size() ? events[fired].time : HUGE_VAL, problem.time.end)};
  for (int side = 0; side < 2 * problem.grid.dimension; ++side) {
    for (const FieldSource& source : boundaries[side].values) {
      if (!source.moves()) continue;
      const std::string& name = boundaries[side].names[source.component];
      watch_side(problem, signal_of(problem, source.formula, name, side), material, side,
                 [&](const Expression& expression, std::vector<Place> places) {
                   signals.add({expression, std::move(places), times, problem.scheme.is_classic()},
                               source.formula.origin);
                 });
    }
  }
  watch_forcing(problem, signals);
  return signals;
}

}  // namespace sharpwave
