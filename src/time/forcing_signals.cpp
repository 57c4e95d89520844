#include "time/forcing_signals.hpp"

#include <cmath>
#include <set>

#include "formula/separate.hpp"

namespace sharpwave {
namespace {

/// Spread over the grid, if the expression depends on position. The state is taken as 1.
std::vector<Place> places_for(const Expression& expression, const Grid& grid, int inputs) {
  const bool varies = expression.reads(0) || expression.reads(1) || expression.reads(2);
  std::vector<Place> places(varies ? 32 : 1, Place(inputs, 1));
  for (int n = 0; n < std::ssize(places); ++n) {
    for (int axis = 0; axis < 3; ++axis) {
      const double share = std::fmod((n + 1) * std::sqrt(std::array{2, 3, 5}[axis]), 1.0);
      places[n][axis] = grid.position(axis, share * grid.cells[axis]);
    }
  }
  return places;
}

/// The factors of a formula's terms that hold its dependence on time.
Terms moving_factors(Term formula, const Problem& problem, int inputs) {
  Graph& graph = *formula.graph;
  std::vector<bool> of_cell(inputs, true);
  of_cell[time_input] = false;
  Terms factors;
  for (const Product& product : separate(formula, region_of_run(problem))) {
    factors.insert(factors.end(), {product.signal, product.rest});
    // These show a signal even if none of the places lies where it acts.
    const Expression of_time = hoist(graph.extract({product.rest}), of_cell).fixed;
    std::ranges::copy(graph.insert(of_time, graph.inputs(inputs)), std::back_inserter(factors));
  }
  return factors;
}

}  // namespace

Region region_of_run(const Problem& problem) {
  const Grid& grid = problem.grid;
  return {Span{grid.lower[0], grid.upper[0]}, Span{grid.lower[1], grid.upper[1]},
          Span{grid.lower[2], grid.upper[2]}, Span{0, problem.time.end}};
}

void watch_forcing(const Problem& problem, Signals& signals) {
  Graph graph;
  std::set<int> seen;
  for (const FieldSources* sources : {&problem.source, &problem.material}) {
    for (const FieldSource& source : *sources) {
      if (!source.moves()) continue;
      const int inputs = source.formula.input_count();
      const Term formula = graph.insert(source.formula.expression, graph.inputs(inputs))[0];
      for (const Term factor : moving_factors(formula, problem, inputs)) {
        const Expression expression = graph.extract({factor});
        if (!expression.reads(time_input) || !seen.insert(factor.id).second) continue;
        Signal signal(expression, places_for(expression, problem.grid, inputs),
                      {0, problem.time.end}, problem.scheme.is_classic());
        signal.follow_integral(2 / problem.time.forcing_share);
        signals.add(std::move(signal), source.formula.origin);
      }
    }
  }
}

Expression switches_of(const Expression& expression, int inputs) {
  std::vector<bool> of_cell(inputs, true);
  of_cell[time_input] = false;
  const std::vector<bool> varies = expression.dependence(of_cell);
  Graph graph;
  const Terms terms = graph.insert_nodes(expression, graph.inputs(inputs));
  Terms switches;
  for (std::size_t n = 0; n < terms.size(); ++n) {
    const Node& node = expression.nodes[n];
    if (!varies[n] && node.can_jump() && node.op != Op::atan2) switches.push_back(terms[n]);
  }
  return graph.extract(switches);
}

double step_in_quiet(const Problem& problem, const Boundaries& boundaries, double rate) {
  bool is_driven = !problem.source.empty() || problem.material_moves();
  for (const Boundary& side : boundaries) {
    for (const FieldSource& source : side.values) is_driven = is_driven || source.moves();
  }
  const double end = problem.time.end;
  return is_driven && rate * end < problem.scheme.cfl ? end / 1000 : HUGE_VAL;
}

}  // namespace sharpwave
