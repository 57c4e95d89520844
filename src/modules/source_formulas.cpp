#include "modules/source_formulas.hpp"

#include <cmath>

#include "formula/calculus.hpp"
#include "grid/host_field.hpp"
#include "modules/stiffness.hpp"

namespace sharpwave {
namespace {

/// Whether the mean of a source is its value for the mean state: it is linear in the variables,
/// with factors that are the same in all cells, and it does not depend on position.
bool is_linear(const Formula& formula) {
  if (formula.uses[0] || formula.uses[1] || formula.uses[2] || formula.expression.has_breaks())
    return false;
  std::vector<bool> of_cell(formula.inputs.size(), true);
  of_cell[time_input] = false;
  Graph graph;
  const Terms inputs = graph.inputs(formula.input_count());
  for (int by = first_cell_input; by < formula.input_count(); ++by) {
    if (!formula.uses[by]) continue;
    const Expression slope = graph.extract(derivatives(graph, formula.expression, inputs, by));
    if (slope.dependence(of_cell)[slope.outputs[0]]) return false;
  }
  return true;
}

/// The central difference, limited so that all Gauss points stay between the neighbours' values.
Term limited_slope(Term before, Term own, Term after, int dimension) {
  const double reach = std::min(2.0, 3.2 / dimension);
  const Term below = reach * (own - before);
  const Term above = reach * (after - own);
  const Term zero = own.graph->number(0);
  return larger(smaller(larger(below, above), zero),
                smaller(0.5 * (after - before), larger(smaller(below, above), zero)));
}

/// The inputs at the 2, 4 or 8 Gauss points of a cell, along limited slopes. Their mean is the
/// cell's own state, so that slopes of second order give a mean of fourth order.
std::vector<Terms> gauss_points(const Problem& problem, CellCode& code, const Terms& center) {
  const int dimension = problem.grid.dimension;
  const auto materials = static_cast<int>(problem.material_names.size());
  const double node = 1 / std::sqrt(12.0);
  std::vector<Terms> points{center};
  for (int axis = 0; axis < dimension; ++axis) {
    Terms offset(center.size(), code.number(0));
    offset[axis] = node * code.parameter(problem.grid.spacing(axis));
    for (int n = 0; first_cell_input + n < static_cast<int>(center.size()); ++n) {
      const auto at = [&](int k) {
        return n < materials ? code.material(n, axis, k) : code.variable(n - materials, axis, k);
      };
      const Term before = at(-1);
      const Term after = at(1);
      offset[first_cell_input + n] =
          node * limited_slope(before, center[first_cell_input + n], after, dimension);
    }
    std::vector<Terms> split;
    for (const Terms& point : points) {
      Terms lower = point;
      Terms upper = point;
      for (std::size_t n = 0; n < point.size(); ++n) {
        lower[n] = point[n] - offset[n];
        upper[n] = point[n] + offset[n];
      }
      split.insert(split.end(), {lower, upper});
    }
    points = split;
  }
  return points;
}

/// Summed in pairs, so that a mirrored cell has the same mean.
Term mean_over_points(const Expression& source, const std::vector<Terms>& points) {
  Terms values;
  for (const Terms& point : points) values.push_back(point[0].graph->insert(source, point)[0]);
  for (std::size_t count = values.size() / 2; count > 0; count /= 2) {
    for (std::size_t n = 0; n < count; ++n) values[n] = 0.5 * (values[2 * n] + values[2 * n + 1]);
  }
  return values[0];
}

}  // namespace

CellModule source_module(const Problem& problem) {
  CellCode code(problem.grid);
  const int variables = problem.model.num_variables();
  const Terms center = code.inputs(static_cast<int>(problem.material_names.size()), variables);
  const std::vector<Terms> points = gauss_points(problem, code, center);
  Terms means(variables, code.number(0));
  for (const FieldSource& source : problem.source) {
    const Expression& formula = source.formula.expression;
    Term& mean = means[source.component] = mean_over_points(formula, {center});
    // A Gauss point may hold a state for which the formula has no value.
    if (source.sampling == Sampling::average && !is_linear(source.formula))
      mean = finite_or(mean_over_points(formula, points), mean);
  }
  for (int v = 0; v < variables; ++v) code.store(v, means[v]);
  return code.finish("the kernel for [source]", problem.source[0].formula.origin,
                     stiffness(problem, code, center));
}

}  // namespace sharpwave
