#include "formula/graph.hpp"

#include <bit>
#include <cmath>

namespace sharpwave {
namespace {

/// A node whose operands are those that `terms` holds in their places.
Node renumbered(Node node, const Terms& terms) {
  for (int& operand : node.operands) operand = operand < 0 ? -1 : terms[operand].id;
  return node;
}

}  // namespace

bool Term::is(double number) const {
  return (*graph)[*this].op == Op::number && (*graph)[*this].value == number;
}

Terms Graph::inputs(int count) {
  Terms terms;
  for (int index = 0; index < count; ++index) terms.push_back(input(index));
  return terms;
}

Term Graph::add(const Node& node) {
  std::array<double, 3> values{};
  bool is_known = node.operands[0] >= 0;
  for (int n = 0; n < 3 && node.operands[n] >= 0; ++n) {
    is_known = is_known && nodes_[node.operands[n]].op == Op::number;
    values[n] = nodes_[node.operands[n]].value;
  }
  if (is_known) {
    double result = 0;
    apply(node, 1, &values[0], &values[1], &values[2], &result);
    return number(result);
  }

  const auto bits = std::bit_cast<std::uint64_t>(node.value);
  const auto [place, is_new] =
      ids_.try_emplace({node.op, node.operands, node.index, bits, node.series.get(),
                        node.cell_data.get(), node.external.get()},
                       nodes_.size());
  if (is_new) nodes_.push_back(node);
  return {this, place->second};
}

Terms Graph::insert_nodes(const Expression& expression, const Terms& inputs) {
  Terms terms;
  for (const Node& node : expression.nodes)
    terms.push_back(node.op == Op::input ? inputs.at(node.index) : add(renumbered(node, terms)));
  return terms;
}

Terms Graph::insert(const Expression& expression, const Terms& inputs) {
  const Terms terms = insert_nodes(expression, inputs);
  Terms outputs;
  for (const int output : expression.outputs) outputs.push_back(terms[output]);
  return outputs;
}

Term Graph::replace(Term term, std::map<int, Term> replacements) {
  for (int id = replacements.begin()->first; id <= term.id; ++id) {
    Node node = nodes_[id];
    for (int& operand : node.operands) {
      if (const auto found = replacements.find(operand); found != replacements.end())
        operand = found->second.id;
    }
    if (node.operands != nodes_[id].operands) replacements.try_emplace(id, add(node));
  }
  return replacements.try_emplace(term.id, term).first->second;
}

Expression Graph::extract(const Terms& outputs) const {
  std::vector<bool> is_needed(nodes_.size());
  for (const Term output : outputs) is_needed[output.id] = true;
  for (std::size_t id = nodes_.size(); id-- > 0;) {
    for (const int operand : nodes_[id].operands) {
      if (is_needed[id] && operand >= 0) is_needed[operand] = true;
    }
  }
  Expression expression;
  Terms places(nodes_.size());
  for (std::size_t id = 0; id < nodes_.size(); ++id) {
    if (!is_needed[id]) continue;
    places[id].id = static_cast<int>(expression.nodes.size());
    expression.nodes.push_back(renumbered(nodes_[id], places));
  }
  for (const Term output : outputs) expression.outputs.push_back(places[output.id].id);
  return expression;
}

Term operator+(Term a, Term b) {
  if (a.is(0) || b.is(0)) return a.is(0) ? b : a;
  return a.graph->operation(Op::add, a, b);
}

Term operator-(Term a, Term b) {
  if (a.is(0) || b.is(0)) return b.is(0) ? a : -b;
  return a.graph->operation(Op::subtract, a, b);
}

Term operator*(Term a, Term b) {
  if (a.is(0) || b.is(1)) return a;
  if (b.is(0) || a.is(1)) return b;
  return a.graph->operation(Op::multiply, a, b);
}

Term operator/(Term a, Term b) {
  return a.is(0) || b.is(1) ? a : a.graph->operation(Op::divide, a, b);
}

Term operator-(Term a) { return a.graph->operation(Op::negate, a); }

Term choose(Term condition, Term yes, Term no) {
  if (condition.is(0) || (yes.is(0) && no.is(0))) return no;
  if (condition.is(1) || yes.id == no.id) return yes;
  return condition.graph->operation(Op::choose, condition, yes, no);
}

Term smaller(Term a, Term b) { return choose(b < a, b, a); }
Term larger(Term a, Term b) { return choose(a < b, b, a); }
Term magnitude(Term a) { return choose(a < 0.0, -a, a); }

Term finite_or(Term value, Term otherwise) {
  return choose(magnitude(value) < HUGE_VAL, value, otherwise);
}

Term positive_or_nan(Term value) {
  return choose(value.graph->number(0) < value, value, value.graph->number(NAN));
}

Term power(Term base, Term exponent) {
  Graph& graph = *base.graph;
  const double n = graph[exponent].value;
  if (graph[base].is_constant() || !graph[exponent].is_constant() || !(std::abs(n) <= 16) ||
      2 * n != std::round(2 * n))
    return graph.operation(Op::pow, base, exponent);

  Term product = n == std::round(n) ? graph.number(1) : call("sqrt", base);
  for (int rest = static_cast<int>(std::abs(n)); rest > 0; rest /= 2) {
    if (rest % 2 == 1) product = product * base;
    base = base * base;
  }
  return n < 0 ? 1.0 / product : product;
}

Term call(std::string_view function, Term argument) {
  return argument.graph->add({Op::function, {argument.id, -1, -1}, function_index(function)});
}

Hoisted hoist(const Expression& expression, const std::vector<bool>& varying) {
  const std::vector<bool> varies = expression.dependence(varying);
  const auto first = static_cast<int>(varying.size());
  Graph graph;
  const Terms whole = graph.insert_nodes(expression, graph.inputs(first));
  Terms fixed;
  Terms rest(whole.size());
  const auto need = [&](int id) {
    if (id < 0 || rest[id].id >= 0) return;
    const bool stays = expression.nodes[id].op == Op::number;
    rest[id] = stays ? whole[id] : graph.input(first + static_cast<int>(fixed.size()));
    if (!stays) fixed.push_back(whole[id]);
  };
  for (std::size_t id = 0; id < whole.size(); ++id) {
    if (!varies[id]) continue;
    for (const int operand : expression.nodes[id].operands) need(operand);
    rest[id] = graph.add(renumbered(expression.nodes[id], rest));
  }
  Terms outputs;
  for (const int output : expression.outputs) {
    need(output);
    outputs.push_back(rest[output]);
  }
  return {graph.extract(fixed), graph.extract(outputs)};
}

}  // namespace sharpwave
