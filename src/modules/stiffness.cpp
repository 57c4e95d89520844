#include "modules/stiffness.hpp"

#include <fmt/format.h>

#include "formula/calculus.hpp"
#include "modules/state_switch.hpp"

namespace sharpwave {
namespace {

/// For each node of a formula, whether it depends on one input.
std::vector<bool> nodes_that_use(const Formula& formula, const Expression& expression, int input) {
  std::vector<bool> marked(formula.input_count());
  marked[input] = true;
  return expression.dependence(marked);
}

bool is_curved_in(const Formula& formula, int input) {
  if (!formula.uses[input]) return false;
  Graph graph;
  const Expression slope = graph.extract(
      derivatives(graph, formula.expression, graph.inputs(formula.input_count()), input));
  return formula.expression.has_breaks() || nodes_that_use(formula, slope, input)[slope.outputs[0]];
}

/// The rate at which a source drives one of its own denominators to zero. A saturated rate such as
/// q / (K + q) is flat on both sides of its pole, so no slope warns of a step across it.
Term approach_to_poles(const Formula& formula, Term forcing, const Terms& center, int own) {
  Graph& graph = *center[0].graph;
  const Term source = graph.insert(formula.expression, center)[0] + forcing;
  const std::vector<bool> varies = nodes_that_use(formula, formula.expression, own);
  const Term zero = graph.number(0);
  Term rate = zero;
  for (const Node& node : formula.expression.nodes) {
    if (node.op != Op::divide || !varies[node.operands[1]]) continue;
    const Expression denominator{formula.expression.nodes, {node.operands[1]}};
    const Term change = source * derivatives(graph, denominator, center, own)[0];
    rate = larger(rate, finite_or(-change / graph.insert(denominator, center)[0], zero));
  }
  return rate;
}

/// The slope of the secant along a stage's own step, which also sees a switch or a steep bend that
/// lies ahead. A step shorter than a hundredth of the variable's size counts as that long, or else
/// the steps would shrink for ever at a jump.
Term secant_ahead(const FieldSource& row, Term forcing, CellCode& code, const Terms& center,
                  int own, Term capacity) {
  Graph& graph = *center[0].graph;
  const Term source = graph.insert(row.formula.expression, center)[0];
  const Term speed = (source + forcing) / capacity;
  const Term step = code.scale("lookahead") * speed;
  Terms ahead = center;
  ahead[own] = center[own] + step;
  const Term at_start = code.scale(fmt::format("sizes[{}]", row.component));
  const Term size =
      choose(code.number(0) < at_start, at_start, 0.1 * code.scale("duration") * magnitude(speed));
  const Term change = magnitude(graph.insert(row.formula.expression, ahead)[0] - source);
  const Term least = 0.01 * larger(size, magnitude(center[own]));
  // So near a switch, the stage itself stops on it.
  std::vector<bool> is_own(center.size());
  is_own[own] = true;
  const Term share = share_before_switch(row.formula.expression, is_own, center, ahead);
  const Term secant = change / larger(magnitude(step), least);
  if (share.is(1)) return secant;
  return choose(share < 1.0, choose(share * magnitude(step) < least, code.number(0), secant),
                secant);
}

}  // namespace

/// The largest eigenvalue of J = ∂S/∂q is estimated by |J_ii| + √Σ |J_ij J_ji|, which no choice of
/// units changes. An entry with no value, as that of friction at rest, counts as 0.
Term stiffness(const Problem& problem, const FieldSources& formulas, const Terms& forcing,
               CellCode& code, const Terms& center, Term capacity) {
  const int first = first_cell_input + static_cast<int>(problem.material_names.size());
  const Term zero = code.number(0);
  const auto entry = [&](const FieldSource& row, const FieldSource& column) {
    const int by = first + column.component;
    if (!row.formula.uses[by]) return zero;
    return derivatives(*zero.graph, row.formula.expression, center, by)[0];
  };
  Term largest = zero;
  for (const FieldSource& row : formulas) {
    Term exchange = zero;
    for (const FieldSource& column : formulas) {
      if (&column == &row) continue;
      const Term there = entry(row, column);
      const Term back = entry(column, row);
      exchange = exchange + finite_or(magnitude(there * back), zero);
    }
    Term diagonal = finite_or(magnitude(entry(row, row)), zero);
    if (const int own = first + row.component; is_curved_in(row.formula, own)) {
      const Term poles =
          choose(zero < diagonal,
                 approach_to_poles(row.formula, forcing[row.component], center, own), zero);
      const Term secant =
          finite_or(secant_ahead(row, forcing[row.component], code, center, own, capacity), zero);
      diagonal = larger(diagonal, larger(poles, secant));
    }
    largest = larger(largest, diagonal + call("sqrt", exchange));
  }
  return largest / capacity;
}

}  // namespace sharpwave
