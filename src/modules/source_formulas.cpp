#include "modules/source_formulas.hpp"

#include <cmath>

#include "formula/calculus.hpp"
#include "grid/host_field.hpp"
#include "modules/state_switch.hpp"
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
    for (int n = 0; first_cell_input + n < std::ssize(center); ++n) {
      const int variable = n - materials;
      const int coefficient = variable - problem.model.num_variables();
      offset[first_cell_input + n] =
          node * (coefficient >= 0 ? code.coefficient(coefficient, 1 + axis)
                                   : code.slope(variable < 0, variable < 0 ? n : variable, axis));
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

/// Whether the state at some point switches the formula otherwise than the cell's own does. A cell
/// that is as cold as it may get must not be cooled for a point that its slopes make warm.
Term switches_inside(const Formula& formula, const Terms& center, const std::vector<Terms>& points,
                     const std::vector<bool>& is_variable) {
  Graph& graph = *center[0].graph;
  const Expression& expression = formula.expression;
  const std::vector<bool> of_state = expression.dependence(is_variable);
  const Terms own = graph.insert_nodes(expression, center);
  Term count = graph.number(0);
  for (const Terms& point : points) {
    const Terms there = graph.insert_nodes(expression, point);
    for (std::size_t n = 0; n < own.size(); ++n) {
      if (of_state[n] && is_condition(expression.nodes[n].op))
        count = count + graph.operation(Op::not_equal, there[n], own[n]);
    }
  }
  return count;
}

}  // namespace

CellModule source_module(const Problem& problem, const SourceForm& form) {
  const auto coefficients = static_cast<int>(form.coefficients.size());
  const int variables = problem.model.num_variables();
  CellCode code(problem.grid, coefficients);
  Terms center = code.inputs(static_cast<int>(problem.material_names.size()), variables);
  std::vector<bool> is_variable(center.size());
  std::fill(is_variable.end() - variables, is_variable.end(), true);
  Terms forcing(variables, code.number(0));
  for (int n = 0; n < coefficients; ++n) {
    center.push_back(code.coefficient(n));
    if (!form.coefficients[n].has_slopes) forcing[form.coefficients[n].variable] = center.back();
  }

  is_variable.resize(center.size());

  const std::vector<Terms> points = gauss_points(problem, code, center);
  Terms means;
  for (const FieldSource& source : form.formulas) {
    const Formula& formula = source.formula;
    Term mean = mean_over_points(formula.expression, {center});
    if (source.sampling == Sampling::average && !is_linear(formula)) {
      // A Gauss point may hold a state for which the formula has no value.
      mean = choose(switches_inside(formula, center, points, is_variable), mean,
                    finite_or(mean_over_points(formula.expression, points), mean));
    }
    means.push_back(mean);
  }

  // A stage that passes a switch gets each form of the source for its share of the time.
  const int first = first_cell_input + static_cast<int>(problem.material_names.size());
  const Term capacity = problem.has_capacity
                            ? center[first_cell_input + problem.capacity_component()]
                            : code.number(1);
  Terms ahead = center;
  for (std::size_t n = 0; n < means.size(); ++n) {
    const int v = form.formulas[n].component;
    ahead[first + v] = center[first + v] + code.scale("step") * (means[n] + forcing[v]) / capacity;
  }
  for (std::size_t n = 0; n < means.size(); ++n) {
    const FieldSource& source = form.formulas[n];
    const Expression& formula = source.formula.expression;
    Term mean = means[n];
    if (const Term share = share_before_switch(formula, is_variable, center, ahead); !share.is(1)) {
      // A form that would drive the state back, as dry friction does, leaves it on the switch.
      const Term beyond = mean_over_points(formula, {ahead});
      const Term push = forcing[source.component];
      const Term later = choose((beyond + push) * (mean + push) < 0.0, -push, beyond);
      mean = choose(share < 1.0, finite_or(later + share * (mean - later), mean), mean);
    }
    code.store(source.component, mean + forcing[source.component]);
  }
  return code.finish("the kernel for [source]", problem.source[0].formula.origin,
                     stiffness(problem, form.formulas, forcing, code, center, capacity));
}

}  // namespace sharpwave
