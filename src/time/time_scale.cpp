#include "time/time_scale.hpp"

#include <algorithm>
#include <cmath>

#include "formula/graph.hpp"

namespace sharpwave {
namespace {

constexpr int sample_count = 128 * Program::batch;

/// The least distance, in samples, between the middles of a rise and of the fall next to it.
double shortest_half_period(const std::vector<double>& values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  const double negligible =
      std::max(1e-3 * (*most - *least), 1e-10 * std::max(std::abs(*most), std::abs(*least)));
  double shortest = HUGE_VAL;
  double last_middle = -HUGE_VAL;
  double last_change = 0;
  double change = 0;
  double moment = 0;
  for (std::size_t n = 1; n <= values.size(); ++n) {
    const double step = n < values.size() ? values[n] - values[n - 1] : -change;
    if (!std::isfinite(step)) return HUGE_VAL;
    if (step != 0 && (step < 0) != (change < 0)) {
      if (std::abs(change) > negligible) {
        if ((change < 0) != (last_change < 0))
          shortest = std::min(shortest, moment / change - last_middle);
        last_middle = moment / change;
        last_change = change;
      }
      change = moment = 0;
    }
    change += step;
    moment += step * static_cast<double>(n);
  }
  return shortest;
}

/// For the outputs of an expression, at a position. The state and the material are taken as 1.
double shortest_half_period(const Expression& expression, int inputs, const Point& position,
                            double end) {
  Program program(expression, inputs, Program::batch);
  for (int input = 0; input < inputs; ++input)
    program.fill_input(input, input < 3 ? position[input] : 1);
  std::vector<std::vector<double>> signals(program.outputs());
  for (int first = 0; first < sample_count; first += Program::batch) {
    for (int n = 0; n < Program::batch; ++n)
      program.input(time_input)[n] = end * (first + n) / (sample_count - 1);
    program.run(Program::batch);
    for (int n = 0; n < program.outputs(); ++n)
      signals[n].insert(signals[n].end(), program.output(n), program.output(n) + Program::batch);
  }
  double shortest = HUGE_VAL;
  for (const auto& signal : signals) shortest = std::min(shortest, shortest_half_period(signal));
  return shortest * end / sample_count;
}

double shortest_half_period(const Formula& formula, const Problem& problem) {
  const Grid& grid = problem.grid;
  const int inputs = formula.input_count();
  // The terms in t alone show a signal even if none of the places lies where it acts.
  std::vector<bool> of_cell(inputs, true);
  of_cell[time_input] = false;
  double shortest =
      shortest_half_period(hoist(formula.expression, of_cell).fixed, inputs, {}, problem.time.end);
  const int places = formula.uses[0] || formula.uses[1] || formula.uses[2] ? 32 : 0;
  for (int n = 1; n <= places; ++n) {
    Point position{};
    for (int axis = 0; axis < 3; ++axis) {
      const double share = std::fmod(n * std::sqrt(std::array{2, 3, 5}[axis]), 1.0);
      position[axis] = grid.position(axis, share * grid.cells[axis]);
    }
    shortest = std::min(
        shortest, shortest_half_period(formula.expression, inputs, position, problem.time.end));
  }
  return shortest;
}

void add_stops(const Formula& formula, double end, std::vector<double>& stops) {
  Program program(switches_of(formula.expression, formula.input_count()), formula.input_count());
  std::vector<double> positions(program.outputs());
  const auto switches_at = [&](double time) {
    *program.input(time_input) = time;
    program.run();
    for (int n = 0; n < program.outputs(); ++n)
      positions[n] = std::isnan(*program.output(n)) ? 0 : *program.output(n);
    return positions;
  };
  double before = 0;
  for (int sample = 1; sample <= sample_count && !positions.empty(); ++sample) {
    const double time = end * sample / sample_count;
    // A few jumps may lie between two samples, as the two ends of a short pulse do.
    for (int jump = 0; jump < 4 && switches_at(before) != switches_at(time); ++jump) {
      const std::vector<double> old = switches_at(before);
      double after = time;
      while (after - before > 1e-12 * end) {
        const double middle = 0.5 * (before + after);
        (switches_at(middle) == old ? before : after) = middle;
      }
      stops.insert(stops.end(), {before, after});
      before = after;
    }
    before = time;
  }
}

}  // namespace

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

std::vector<double> stops_at_switches(const Problem& problem) {
  std::vector<double> stops;
  for (const FieldSources* sources : {&problem.source, &problem.material}) {
    for (const FieldSource& source : *sources) {
      if (source.moves() && !problem.time.fixed_step)
        add_stops(source.formula, problem.time.end, stops);
    }
  }
  std::ranges::sort(stops);
  return stops;
}

double step_in_quiet(const Problem& problem, const Boundaries& boundaries, double rate) {
  bool is_driven = !problem.source.empty() || problem.material_moves();
  for (const Boundary& side : boundaries) {
    for (const FieldSource& source : side.values) is_driven = is_driven || source.moves();
  }
  const double end = problem.time.end;
  return is_driven && rate * end < problem.scheme.cfl ? end / 1000 : HUGE_VAL;
}

double step_for_forcing(const Problem& problem) {
  double shortest = HUGE_VAL;
  for (const FieldSources* sources : {&problem.source, &problem.material}) {
    for (const FieldSource& source : *sources) {
      if (source.moves())
        shortest = std::min(shortest, shortest_half_period(source.formula, problem));
    }
  }
  return shortest / 3;
}

}  // namespace sharpwave
