#include "modules/cell_code.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "formula/code.hpp"

namespace sharpwave {

Term CellCode::read(const std::string& code) {
  if (index_of(reads_, code) < 0) reads_.push_back(code);
  return graph_.input(index_of(reads_, code));
}

/// As Grid::position, to the bit.
Term CellCode::position(int axis, double shift) {
  const Term place = read(fmt::format("cell.index({})", axis)) + (0.5 + shift);
  return parameter(0.5 * (grid_.lower[axis] + grid_.upper[axis])) +
         (place - parameter(0.5 * grid_.cells[axis])) * parameter(grid_.spacing(axis));
}

Term CellCode::variable(int v) { return read(fmt::format("cell.variable({})", v)); }

Term CellCode::material(int m) { return read(fmt::format("cell.material({})", m)); }

Term CellCode::slope(bool is_material, int component, int axis) {
  return read(fmt::format("cell.slope(cell.job.{}, {}, {})", is_material ? "material" : "q",
                          component, axis));
}

Term CellCode::coefficient(int n, int moment) {
  return read(fmt::format("cell.coefficient({}, {})", n, moment));
}

Terms CellCode::inputs(int materials, int variables) {
  Terms terms{position(0), position(1), position(2), read("time")};
  for (int m = 0; m < materials; ++m) terms.push_back(material(m));
  for (int v = 0; v < variables; ++v) terms.push_back(variable(v));
  return terms;
}

void CellCode::store(int component, Term value) {
  components_.push_back(component);
  values_.push_back(value);
}

/// All points of a cell have the cell's own value.
Expression CellCode::with_data_as_inputs(const Expression& expression, CellModule& module) {
  Expression changed = expression;
  for (Node& node : changed.nodes) {
    if (node.op != Op::cell_data) continue;
    const auto index = std::ranges::find(module.data, node.cell_data) - module.data.begin();
    if (index == static_cast<long>(module.data.size())) module.data.push_back(node.cell_data);
    node = graph_[read(fmt::format("cell.data({})", index))];
  }
  if (module.data.empty()) return expression;
  Graph graph;
  return graph.extract(graph.insert(changed, graph.inputs(changed.input_count())));
}

CellModule CellCode::finish(const std::string& label, const Origin& origin, Term rate) {
  if (rate.graph != nullptr) values_.push_back(rate);
  CellModule module;
  const Expression values = with_data_as_inputs(graph_.extract(values_), module);
  std::vector<bool> varying(reads_.size(), true);
  varying[0] = false;
  const Hoisted parts = for_kernel(values, varying, origin);
  const std::string code = fmt::format(
      R"(#include "kernels/launch/formula_kernel.hpp"
namespace sharpwave {{
namespace {{
struct Formulas {{
  static constexpr int numbers = {}, components = {}, coefficients = {};
  static constexpr bool has_rate = {};
  static SHARPWAVE_INLINE int component(int n) {{
    const int list[] = {{{}}};
    return list[n];
  }}
  template <class Real>
  static SHARPWAVE_INLINE auto values([[maybe_unused]] const FormulaCell<Real>& cell,
                                      [[maybe_unused]] const double* number) {{
{}  }}
}};
}}
extern "C" void sharpwave_entry(const FormulaJob& job, const double* numbers) {{
  run_formulas<Formulas>(job, numbers);
}}
}}
)",
      parts.fixed.outputs.size(), components_.size(), coefficients_, rate.graph != nullptr,
      fmt::join(components_, ", "), function_body(parts.rest, reads_));
  module.source = {label, code};
  module.numbers = parts.fixed;
  module.reads_neighbours = code.find("cell.slope") != std::string::npos;
  return module;
}

}  // namespace sharpwave
