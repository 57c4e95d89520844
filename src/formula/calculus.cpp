#include "formula/calculus.hpp"

namespace sharpwave {
namespace {

/// f'(a), given f(a).
Term slope_of(std::string_view name, Term a, Term f) {
  if (name == "sqrt") return 0.5 / f;
  if (name == "exp") return f;
  if (name == "expm1") return f + 1;
  if (name == "log") return 1.0 / a;
  if (name == "log10") return M_LOG10E / a;
  if (name == "sin") return call("cos", a);
  if (name == "cos") return -call("sin", a);
  if (name == "tan") return f * f + 1;
  if (name == "asin") return 1.0 / call("sqrt", 1.0 - a * a);
  if (name == "acos") return -1.0 / call("sqrt", 1.0 - a * a);
  if (name == "atan") return 1.0 / (a * a + 1);
  if (name == "sinh") return call("cosh", a);
  if (name == "cosh") return call("sinh", a);
  if (name == "tanh") return 1.0 - f * f;
  if (name == "erf") return M_2_SQRTPI * call("exp", -(a * a));
  return a.graph->number(0);
}

/// The chain rule for a node whose value is f, from the values and the slopes of those before it.
Term chain_rule(const Node& node, Term f, const Terms& values, const Terms& slopes) {
  const auto value = [&](int n) { return values[node.operands[n]]; };
  const auto slope = [&](int n) { return slopes[node.operands[n]]; };
  switch (node.op) {
    case Op::add:
      return slope(0) + slope(1);
    case Op::subtract:
      return slope(0) - slope(1);
    case Op::multiply:
      return slope(0) * value(1) + value(0) * slope(1);
    case Op::divide:
      return (slope(0) - f * slope(1)) / value(1);
    case Op::negate:
      return -slope(0);
    case Op::choose:
      return choose(value(0), slope(1), slope(2));
    case Op::pow:
      return slope(0) * value(1) * power(value(0), value(1) + -1.0) +
             slope(1) * f * call("log", value(0));
    case Op::atan2:
      return (slope(0) * value(1) - value(0) * slope(1)) /
             (value(0) * value(0) + value(1) * value(1));
    case Op::function:
      return slope(0) * slope_of(functions[node.index].name, value(0), f);
    default:
      return f.graph->number(0);
  }
}

/// Over the first `axes` axes, x innermost.
Term mean_over(int axes, const std::function<Term(const Terms&)>& f, Terms inputs,
               const std::array<double, 3>& widths, int points) {
  while (axes > 0 && widths[axes - 1] == 0) --axes;
  if (axes == 0) return f(inputs);
  const Term center = inputs[axes - 1];
  const Term width = center.graph->parameter(widths[axes - 1]);
  Terms values;
  for (int n = 0; n < points; ++n) {
    const double spacing = std::sqrt(points == 3 ? 0.15 : 1.0 / 3);
    inputs[axes - 1] =
        center + (points == 5 ? gauss_nodes[n] : (n - 0.5 * (points - 1)) * spacing) * width;
    values.push_back(mean_over(axes - 1, f, inputs, widths, points));
  }
  if (points == 2) return 0.5 * (values[0] + values[1]);
  if (points == 5) return gauss_mean(values.data());
  return values[1] + 5.0 / 18 * ((values[0] - values[1]) + (values[2] - values[1]));
}

}  // namespace

Terms derivatives(Graph& graph, const Expression& expression, const Terms& inputs, int by) {
  const Terms values = graph.insert_nodes(expression, inputs);
  Terms slopes;
  for (const Node& node : expression.nodes) {
    slopes.push_back(node.op == Op::input
                         ? graph.number(node.index == by ? 1 : 0)
                         : chain_rule(node, values[slopes.size()], values, slopes));
  }
  Terms result;
  for (const int output : expression.outputs) result.push_back(slopes[output]);
  return result;
}

Term cell_mean(const std::function<Term(const Terms&)>& f, const Terms& inputs,
               const std::array<double, 3>& widths, int points) {
  return mean_over(3, f, inputs, widths, points);
}

Term cell_mean(const Expression& expression, const Terms& inputs,
               const std::array<double, 3>& widths, int points) {
  return cell_mean([&](const Terms& at) { return at[0].graph->insert(expression, at)[0]; }, inputs,
                   widths, points);
}

}  // namespace sharpwave
