#include "formula/code.hpp"

#include <fmt/format.h>

#include <cmath>

#include "kernels/numbers/formula_limits.hpp"

namespace sharpwave {
namespace {

/// In hexadecimal, which is exact.
std::string literal(double value) {
  if (std::isnan(value)) return "NAN";
  if (std::isinf(value)) return value > 0 ? "HUGE_VAL" : "-HUGE_VAL";
  return fmt::format("{:a}", value);
}

/// Node n is the variable vN. That of a condition is a mask.
struct Writer {
  const Expression& expression;
  const Names& inputs;

  std::string number(int id) const {
    return is_condition(expression.nodes[id].op)
               ? fmt::format("select(v{}, Real(1.0), Real(0.0))", id)
               : fmt::format("v{}", id);
  }

  std::string mask(int id) const {
    return is_condition(expression.nodes[id].op) ? fmt::format("v{}", id)
                                                 : fmt::format("!(v{} == Real(0.0))", id);
  }

  std::string value(const Node& node) const {
    const auto [a, b, c] = node.operands;
    const auto infix = [&](const char* sign) {
      return number(node.operands[0]) + sign + number(node.operands[1]);
    };
    const auto cell_inputs = static_cast<int>(inputs.size());
    switch (node.op) {
      case Op::number:
      case Op::parameter:
        return "Real(" + literal(node.value) + ")";
      case Op::input:
        return node.index < cell_inputs ? inputs[node.index]
                                        : fmt::format("Real(number[{}])", node.index - cell_inputs);
      case Op::add:
        return infix(" + ");
      case Op::subtract:
        return infix(" - ");
      case Op::multiply:
        return infix(" * ");
      case Op::divide:
        return infix(" / ");
      case Op::negate:
        return "-" + number(a);
      case Op::less:
        return infix(" < ");
      case Op::less_equal:
        return infix(" <= ");
      case Op::equal:
        return infix(" == ");
      case Op::not_equal:
        return "!(" + infix(" == ") + ")";
      case Op::both:
        return mask(a) + " && " + mask(b);
      case Op::either:
        return mask(a) + " || " + mask(b);
      case Op::choose:
        return fmt::format("select({}, {}, {})", mask(a), number(b), number(c));
      case Op::pow:
        return "maths::pow(" + infix(", ") + ")";
      case Op::atan2:
        return "maths::atan2(" + infix(", ") + ")";
      case Op::function:
        return fmt::format("maths::{}({})", functions[node.index].name, number(a));
      case Op::series:
      case Op::cell_data:
      case Op::external:
        break;
    }
    throw std::logic_error("data from a file reach a kernel as its inputs");
  }
};

Expression with_plain_numbers(Expression expression) {
  for (Node& node : expression.nodes) {
    if (node.op == Op::parameter) node.op = Op::number;
  }
  Graph graph;
  return graph.extract(graph.insert(expression, graph.inputs(expression.input_count())));
}

}  // namespace

std::string function_body(const Expression& expression, const Names& inputs) {
  const Writer writer{expression, inputs};
  std::string text;
  for (std::size_t id = 0; id < expression.nodes.size(); ++id)
    text += fmt::format("    auto v{} = {};\n", id, writer.value(expression.nodes[id]));
  Names outputs;
  for (const int output : expression.outputs) outputs.push_back(writer.number(output));
  return text + fmt::format("    return Vec<Real, {}>{{{}}};\n", outputs.size(), join(outputs));
}

Hoisted for_kernel(const Expression& expression, const std::vector<bool>& varying,
                   const Origin& origin) {
  Hoisted parts = hoist(expression, varying);
  if (parts.fixed.outputs.size() > max_formula_numbers)
    parts = hoist(with_plain_numbers(expression), varying);
  if (parts.fixed.outputs.size() > max_formula_numbers) {
    origin.refuse(fmt::format("has {} terms that depend on t alone, and the limit is {}",
                              parts.fixed.outputs.size(), max_formula_numbers));
  }
  if (parts.rest.nodes.size() > max_formula_operations) {
    origin.refuse(fmt::format("needs {} operations for each cell, and the limit is {}",
                              parts.rest.nodes.size(), max_formula_operations));
  }
  return parts;
}

}  // namespace sharpwave
