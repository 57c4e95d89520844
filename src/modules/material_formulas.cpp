#include "modules/material_formulas.hpp"

#include "fields/face_velocities.hpp"
#include "fields/moving_material.hpp"
#include "formula/calculus.hpp"
#include "kernels/grid/face_velocity.hpp"

namespace sharpwave {
namespace {

/// As face_means in face_velocities.cpp, for the face on the side -1 or 1.
Term face_mean(const Problem& problem, const FieldSource& source, CellCode& code, int side) {
  const int axis = source.component;
  for (const Node& node : source.formula.expression.nodes) {
    // The cells on the two sides of a face would not agree on its velocity.
    if (node.cell_data)
      source.formula.origin.refuse(
          "a velocity that depends on time cannot use a profile or a raster");
  }
  const auto mean = [&](double inward) {
    Terms inputs = code.inputs(0, 0);
    inputs[axis] = code.position(axis, side * (0.5 - inward));
    return cell_mean(source.formula.expression, inputs, face_widths(source, problem.grid));
  };
  const Term on_face = mean(0);
  if (!source.formula.expression.has_breaks()) return on_face;
  const Term near = mean(1e-7);
  const Term far = mean(0.25);
  const Term slack = 1e-2 * magnitude(far - near);
  const Term rounding = 1e-12 * magnitude(near);
  const Term step = magnitude(on_face - near);
  return choose(larger(slack, rounding) < step, near, on_face);
}

void store_flow(const Problem& problem, CellCode& code, const Terms& material) {
  const int dimension = problem.grid.dimension;
  std::array<Term, 3> gain{code.number(0), code.number(0), code.number(0)};
  for (int axis = 0; axis < dimension; ++axis) {
    const FieldSource& source = source_of(problem.material, axis);
    const auto face = [&](FlowField field, int side) {
      const int component = flow_component(dimension, axis, field);
      if (!source.moves()) return code.material(component);
      const Term mean = finite_or(face_mean(problem, source, code, side), material[axis]);
      code.store(component, mean);
      return mean;
    };
    const Term lower = face(FlowField::lower_velocity, -1);
    const Term upper = face(FlowField::upper_velocity, 1);
    gain[axis] = (lower - upper) / code.parameter(problem.grid.spacing(axis));
  }
  if (!problem.scheme.is_classic()) return;
  const auto gains = split_gains(gain, code.number(0));
  for (int axis = 0; axis < dimension; ++axis)
    code.store(flow_component(dimension, axis, FlowField::split_gain), gains[axis]);
}

}  // namespace

CellModule material_module(const Problem& problem) {
  CellCode code(problem.grid);
  const auto count = static_cast<int>(problem.material_names.size());
  const Terms material = material_at_time(problem, code.inputs(count, 0));
  Origin origin;
  for (int m = 0; m < count; ++m) {
    if (!moves(problem, m)) continue;
    code.store(m, material[m]);
    origin = source_of(problem.material, m).formula.origin;
  }
  if (problem.model.has_face_velocities) store_flow(problem, code, material);
  return code.finish("the kernel for the moving material", origin);
}

}  // namespace sharpwave
