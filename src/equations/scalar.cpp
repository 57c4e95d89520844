// Advection and Burgers' equation on the host.
#include <cmath>

#include "boundary/forcing_size.hpp"
#include "boundary/plane_wave.hpp"
#include "equations/built_in.hpp"
#include "equations/catalog.hpp"
#include "kernels/grid/face_velocity.hpp"
#include "precision/units.hpp"

namespace sharpwave {
namespace {

double unit_of_scalar(const Problem& problem, const HostField& material, const HostField& q,
                      double if_zero) {
  return unit_for(largest_size(q, 0, 1), measure_forcing(problem, material, q).variables[0],
                  if_zero);
}

double advection_units(const Problem& problem, const HostField& material, const HostField& q,
                       Units& units) {
  const int dimension = problem.grid.dimension;
  const double speed =
      power_of_two(largest_size(material, 0, dimension), units.length / problem.time.end);
  units.state[0] = {unit_of_scalar(problem, material, q, 1)};
  for (int axis = 0; axis < dimension; ++axis) {
    const auto of_flow = [&](FlowField field) -> Unit& {
      return units.material[flow_component(dimension, axis, field)];
    };
    units.material[axis] = {speed};
    of_flow(FlowField::lower_velocity) = of_flow(FlowField::upper_velocity) = {speed};
    of_flow(FlowField::split_gain) = {speed / units.length};
  }
  return speed;
}

/// The variable is the speed.
double burgers_units(const Problem& problem, const HostField& material, const HostField& q,
                     Units& units) {
  units.state[0] = {unit_of_scalar(problem, material, q, units.length / problem.time.end)};
  return units.state[0].unit;
}

/// The ghost cells hold what the flow will bring, from where it is now.
bool carry_by_flow(SideRuleMaker& side) {
  const bool has_signal = side.uses(time_input) || side.varies_along_side();
  if (!has_signal || side.uses(side.axis) || !side.carry_by_plane_wave()) return false;
  const Term capacity = side.problem.has_capacity ? side.inputs.back() : side.graph.number(1);
  for (int axis = 0; axis < side.problem.grid.dimension; ++axis) {
    if (axis != side.axis)
      side.inputs[axis] = side.inputs[axis] + side.material(axis) / capacity * side.lag();
  }
  side.add_as_given();
  return true;
}

PlaneWave entering_flow(const Problem& problem, const SideRule& /*rule*/, const GhostSide& side,
                        const HostField& material, const Index3& foot) {
  const Grid& grid = problem.grid;
  const double speed = (side.upper ? -1 : 1) * material(side.axis, foot);
  for (int axis = 0; axis < grid.dimension; ++axis) {
    // A flow that grazes the side comes from too far along it.
    if (std::abs(material(axis, foot)) / grid.spacing(axis) > 16 * speed / grid.spacing(side.axis))
      return {};
  }
  return {speed};
}

Model make_advection(const EquationContext& context) {
  Model model = advection_model(context.grid.dimension);
  model.is_linear = true;
  model.rules.make_side_rule = carry_by_flow;
  model.rules.plane_wave = entering_flow;
  model.rules.float_units = advection_units;
  model.rules.faint_values = faint_first_variable;
  return model;
}

Model make_burgers(const EquationContext& context) {
  Model model = burgers_model(context.grid.dimension);
  model.rules.float_units = burgers_units;
  return model;
}

}  // namespace

CatalogEntry advection_entry() {
  return {"advection", "transport by a given velocity field", 3, {}, make_advection};
}

CatalogEntry burgers_entry() { return {"burgers", "Burgers' equation", 2, {}, make_burgers}; }

}  // namespace sharpwave
