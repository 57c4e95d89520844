// From the formulas of a `custom` equation to C++.
#include <fmt/format.h>

#include <algorithm>

#include "equations/custom_system.hpp"
#include "formula/calculus.hpp"
#include "formula/code.hpp"
#include "formula/program.hpp"

namespace sharpwave {
namespace {

/// A function of `Formulas` for one axis.
struct Member {
  const char* name;
  int axis;
  Terms values;
};

/// As Graph::insert, but a / b becomes a × (1 / b), so that all quotients by b share one division.
Terms insert_with_reciprocals(const Expression& expression, const Terms& inputs) {
  Graph& graph = *inputs[0].graph;
  Terms terms;
  for (Node node : expression.nodes) {
    if (node.op == Op::divide) {
      terms.push_back(terms[node.operands[0]] * (1.0 / terms[node.operands[1]]));
      continue;
    }
    for (int& operand : node.operands) operand = operand < 0 ? -1 : terms[operand].id;
    terms.push_back(node.op == Op::input ? inputs[node.index] : graph.add(node));
  }
  Terms outputs;
  for (const int output : expression.outputs) outputs.push_back(terms[output]);
  return outputs;
}

Terms times(const Terms& matrix, const Terms& vector) {
  Terms product(vector.size(), vector[0].graph->number(0));
  for (std::size_t n = 0; n < matrix.size(); ++n) {
    Term& sum = product[n / vector.size()];
    sum = sum + matrix[n] * vector[n % vector.size()];
  }
  return product;
}

/// The derivative of the flux along `slope`. The inputs end with that.
Terms along_slope(const Terms& flux, const Terms& inputs, const Terms& slope) {
  Graph& graph = *inputs[0].graph;
  const auto distance = static_cast<int>(inputs.size());
  Terms moved = inputs;
  for (std::size_t v = 0; v < slope.size(); ++v)
    moved[v] = moved[v] + graph.input(distance) * slope[v];
  const Expression on_line = graph.extract(graph.insert(graph.extract(flux), moved));
  moved = inputs;
  moved.push_back(graph.number(0));
  return derivatives(graph, on_line, moved, distance);
}

/// Whether an expression reads one of the inputs from `begin` to before `end`.
bool reads(const Expression& expression, int begin, int end) {
  std::vector<bool> marked(std::max(end, expression.input_count()));
  std::fill(marked.begin() + begin, marked.begin() + end, true);
  const std::vector<bool> depends = expression.dependence(marked);
  return std::ranges::find(depends, true) != depends.end();
}

bool is_linear_flux(const Expression& flux, const CustomSystem& system) {
  std::vector<bool> variables(system.inputs());
  std::fill_n(variables.begin(), system.variables, true);
  const std::vector<bool> varies = flux.dependence(variables);
  for (std::size_t n = 0; n < varies.size(); ++n) {
    if (varies[n] && flux.nodes[n].can_jump()) return false;
  }
  Graph graph;
  for (int by = 0; by < system.variables; ++by) {
    const Terms slopes = derivatives(graph, flux, graph.inputs(system.inputs()), by);
    if (reads(graph.extract(slopes), 0, system.variables)) return false;
  }
  return true;
}

Names input_code(const CustomSystem& system) {
  Names code;
  for (int v = 0; v < system.variables; ++v) code.push_back(fmt::format("side.q[{}]", v));
  for (int m = 0; m < system.materials; ++m) code.push_back(fmt::format("side.material[{}]", m));
  for (int v = 0; v < system.variables; ++v) code.push_back(fmt::format("slope[{}]", v));
  return code;
}

std::string member_code(const Member& member, const std::string& body) {
  const bool takes_slope = std::string_view(member.name).starts_with("times_");
  return fmt::format(
      R"(  template <class Real, int N, int M, class Number>
  static SHARPWAVE_INLINE auto {}(Fixed<{}>, [[maybe_unused]] const State<Real, N, M>& side,
      [[maybe_unused]] const Number* number{}) {{
{}  }}
)",
      member.name, member.axis, takes_slope ? ", [[maybe_unused]] const Vec<Real, N>& slope" : "",
      body);
}

/// The members' code, and the numbers that it reads. Definitions stay out of the code, so that a
/// sweep over one needs a single kernel.
std::string members_code(const std::vector<Member>& members, const CustomSystem& system,
                         std::vector<double>& numbers) {
  const Names inputs = input_code(system);
  Terms all;
  for (const Member& member : members)
    all.insert(all.end(), member.values.begin(), member.values.end());
  const Hoisted parts =
      for_kernel(all[0].graph->extract(all), std::vector<bool>(inputs.size(), true), system.origin);
  Program fixed(parts.fixed, static_cast<int>(inputs.size()));
  fixed.run();
  for (int n = 0; n < fixed.outputs(); ++n) numbers.push_back(*fixed.output(n));

  Graph graph;
  const Terms rest = graph.insert(parts.rest, graph.inputs(parts.rest.input_count()));
  std::string code;
  auto first = rest.begin();
  for (const Member& member : members) {
    const auto last = first + std::ssize(member.values);
    code += member_code(member, function_body(graph.extract({first, last}), inputs));
    first = last;
  }
  return code;
}

}  // namespace

EquationCode custom_code(const CustomSystem& system) {
  Graph graph;
  const Terms inputs = graph.inputs(system.inputs() + system.variables);
  const Terms slope(inputs.begin() + system.inputs(), inputs.end());
  std::vector<Member> members;
  std::string masks;
  bool is_linear = true;
  bool has_admissible = false;
  bool flux_is_linear = true;
  bool flux_has_material = false;
  for (int axis = 0; axis < std::ssize(system.directions); ++axis) {
    const CustomSystem::Direction& direction = system.directions[axis];
    const Terms flux = insert_with_reciprocals(direction.flux, inputs);
    const Terms product = times(insert_with_reciprocals(direction.matrix, inputs), slope);
    const Terms admissible = insert_with_reciprocals(direction.admissible, inputs);
    Terms change = along_slope(flux, inputs, slope);
    for (int v = 0; v < system.variables; ++v) change[v] = change[v] + product[v];
    members.insert(members.end(),
                   {{"flux", axis, flux},
                    {"times_matrix", axis, product},
                    {"times_jacobian", axis, change},
                    {"speeds", axis, insert_with_reciprocals(direction.speeds, inputs)},
                    {"admissible", axis, admissible}});
    unsigned moving = 0;
    for (int v = 0; v < system.variables; ++v) {
      if (!flux[v].is(0) || !product[v].is(0)) moving |= 1U << v;
    }
    masks += fmt::format(
        "  static SHARPWAVE_INLINE constexpr unsigned moving(Fixed<{}>) {{ return {}U; }}\n", axis,
        moving);
    is_linear = is_linear && !reads(direction.matrix, 0, system.variables);
    flux_is_linear = flux_is_linear && is_linear_flux(direction.flux, system);
    flux_has_material =
        flux_has_material || reads(direction.flux, system.variables, system.inputs());
    has_admissible = !admissible[0].is(1);
  }

  EquationCode code;
  const std::string bodies = members_code(members, system, code.numbers);
  code.preamble = fmt::format(R"(#include "kernels/equations/custom.hpp"
namespace sharpwave {{
struct FileFormulas {{
  static constexpr int dimension = {}, variables = {}, materials = {}, vector = {}, numbers = {};
  static constexpr bool has_matrix = {}, is_linear = {}, has_admissible = {};
  static constexpr bool flux_is_linear = {}, flux_has_material = {};
{}{}}};
}})",
                              system.directions.size(), system.variables, system.materials,
                              system.vector, code.numbers.size(), system.has_matrix, is_linear,
                              has_admissible, flux_is_linear, flux_has_material, masks, bodies);
  Names numbers;
  for (std::size_t n = 0; n < code.numbers.size(); ++n)
    numbers.push_back(fmt::format("Number(number[{}])", n));
  code.specialised = fmt::format("Custom<FileFormulas, Number>{{{{}}, {{{}}}}}", join(numbers));
  return code;
}

}  // namespace sharpwave
