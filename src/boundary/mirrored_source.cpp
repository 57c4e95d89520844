#include "boundary/mirrored_source.hpp"

#include "kernels/grid/boundary.hpp"

namespace sharpwave {
namespace {

/// What a reflection is known to do to a value. Zero is both even and odd.
struct Parity {
  bool is_even = false, is_odd = false;
};

Parity common(Parity a, Parity b) { return {a.is_even && b.is_even, a.is_odd && b.is_odd}; }

Parity parity_of(const Expression& expression, const std::vector<Parity>& inputs) {
  std::vector<Parity> found;
  for (const Node& node : expression.nodes) {
    const auto of = [&](int n) {
      return node.operands[n] < 0 ? Parity{true, true} : found[node.operands[n]];
    };
    const Parity a = of(0);
    const Parity b = of(1);
    const Parity c = of(2);
    Parity own{a.is_even && b.is_even && c.is_even, node.is_constant() && node.value == 0};
    if (node.op == Op::input) own = inputs[node.index];
    if (node.op == Op::add || node.op == Op::subtract || node.op == Op::negate) own = common(a, b);
    if (node.op == Op::multiply || node.op == Op::divide) {
      own = {own.is_even || (a.is_odd && b.is_odd),
             (a.is_odd && b.is_even) || (a.is_even && b.is_odd)};
    }
    if (node.op == Op::choose && a.is_even) own = common(b, c);
    if (node.op == Op::choose && c.is_odd && expression.is_magnitude(node)) own.is_even = true;
    found.push_back(own);
  }
  return found[expression.outputs[0]];
}

}  // namespace

bool source_is_mirrored(const Problem& problem, int axis) {
  const Model& model = problem.model;
  const GhostSide wall{.axis = axis, .odd = model.odd_variables[axis]};
  const auto flips = [&](int v) { return wall.flips(v, model.vector_variable); };
  std::vector<Parity> inputs(problem.source[0].formula.input_count() - model.num_variables(),
                             {true, false});
  inputs[axis] = {};
  for (int v = 0; v < model.num_variables(); ++v) inputs.push_back({!flips(v), flips(v)});
  return std::ranges::all_of(problem.source, [&](const FieldSource& source) {
    const Parity parity = parity_of(source.formula.expression, inputs);
    return flips(source.component) ? parity.is_odd : parity.is_even;
  });
}

}  // namespace sharpwave
