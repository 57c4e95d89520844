#include "fields/moving_material.hpp"

#include "fields/effective_material.hpp"
#include "fields/face_velocities.hpp"
#include "fields/sampler.hpp"
#include "formula/calculus.hpp"
#include "kernels/grid/face_velocity.hpp"

namespace sharpwave {
namespace {

/// Whether the modulus of sound must be mixed again at each time.
bool mixes_in_time(const Problem& problem) {
  if (!mixes_materials(problem)) return false;
  const FieldSource& density = source_of(problem.material, 0);
  const FieldSource& other = source_of(problem.material, 1);
  return !density.data && !other.data && (density.moves() || other.moves());
}

/// The rule of the set-up, but for three axes, where its 125 points would cost ten stages.
int points_for(const Point& widths) { return widths[0] * widths[1] * widths[2] > 0 ? 3 : 5; }

Term mixed_modulus(const Problem& problem, const Terms& inputs, Term density) {
  const CellMeans means = formulas_compliance(problem);
  const Term compliance =
      cell_mean(means.expression, inputs, means.widths, points_for(means.widths));
  const std::vector<int>& powers = problem.model.modulus_powers;
  const Term rest = 1.0 / (powers[0] == 1 ? compliance * density : compliance);
  return powers[1] == 2 ? call("sqrt", rest) : rest;
}

/// As FaceMeans in face_velocities.cpp, for the face on the side -1 or 1.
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

bool moves(const Problem& problem, int component) {
  return source_of(problem.material, component).moves() ||
         (component == 1 && mixes_in_time(problem));
}

Terms material_at_time(const Problem& problem, const Terms& inputs) {
  Terms material;
  for (int m = 0; m < static_cast<int>(problem.material_names.size()); ++m) {
    const FieldSource& source = source_of(problem.material, m);
    Term value = inputs[first_cell_input + m];
    if (m == 1 && mixes_in_time(problem)) {
      value = mixed_modulus(problem, inputs, material[0]);
    } else if (source.moves()) {
      const Point widths = sampling_widths(source, problem.grid);
      value = cell_mean(source.formula.expression, inputs, widths, points_for(widths));
      if (problem.must_be_positive(m)) value = positive_or_nan(value);
    }
    material.push_back(value);
  }
  return material;
}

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
