#include "equations/water_sides.hpp"

#include <cmath>

#include "boundary/side_rule.hpp"
#include "fields/reductions.hpp"
#include "formula/calculus.hpp"
#include "kernels/equations/water/water_side.hpp"

namespace sharpwave {
namespace {

bool make_open_water(SideRuleMaker& side) {
  const Boundary& piece = side.piece;
  if (piece.kind == BoundaryKind::moving_wall) return false;
  const Model& model = side.problem.model;
  SideRule& rule = side.rule;
  rule.kind = BoundaryKind::open;
  rule.values = model.num_variables();
  const auto mark = [&](WaterSide::Bit bit, bool is_so) { rule.given |= is_so ? 1U << bit : 0; };
  const FieldSource* const surface = piece.find("surface");
  const FieldSource* const height = surface != nullptr ? surface : side.variable(0);
  const auto speed = [&](int axis) { return piece.find(model.derived_fields[1 + axis]); };
  rule.is_at_side =
      height == nullptr || (side.variable(1 + side.axis) == nullptr && speed(side.axis) == nullptr);
  mark(WaterSide::differs_by_layer, !rule.is_at_side && side.uses(side.axis));
  mark(WaterSide::is_incident, piece.kind == BoundaryKind::incident);

  const auto depth_at = [&](const Terms& at) {
    return surface != nullptr ? side.value(*surface, at) - side.material(0)
                              : side.value(*height, at);
  };
  if (height != nullptr) {
    side.add(WaterSide::depth, *height, cell_mean(depth_at, side.inputs, side.widths(*height)), 0);
    mark(WaterSide::depth_is_over_foot,
         surface != nullptr || height->formula.uses[first_cell_input]);
  }
  constexpr int a_discharge = 1;  // the variable whose size it has
  const auto add_flow = [&](int slot, int axis, double sign, WaterSide::Bit is_velocity) {
    if (const FieldSource* discharge = side.variable(1 + axis)) {
      side.add(slot, *discharge, sign * side.mean(*discharge), a_discharge);
    } else if (speed(axis) != nullptr && rule.is_at_side) {
      side.add(slot, *speed(axis), sign * side.mean(*speed(axis)), SideRule::a_velocity);
      mark(is_velocity, true);
    } else if (speed(axis) != nullptr) {
      Point both = side.widths(*height);
      for (int n = 0; n < 3; ++n) both[n] = std::max(both[n], side.widths(*speed(axis))[n]);
      const auto flow_at = [&](const Terms& at) {
        return larger(depth_at(at), side.graph.number(0)) * side.value(*speed(axis), at);
      };
      side.add(slot, *speed(axis), sign * cell_mean(flow_at, side.inputs, both), a_discharge);
    }
  };
  if (const FieldSource* discharge = piece.find("discharge"))
    side.add(WaterSide::inflow, *discharge, side.mean(*discharge), a_discharge);
  add_flow(WaterSide::inflow, side.axis, side.is_upper ? -1 : 1, WaterSide::inflow_is_velocity);
  rule.fixes_flux = sets_discharge(rule.given);
  rule.limits_inflow = rule.has(WaterSide::depth) && !rule.has(WaterSide::inflow);
  if (side.problem.grid.dimension == 1) return true;
  add_flow(WaterSide::along, 1 - side.axis, 1, WaterSide::along_is_velocity);
  if (piece.kind == BoundaryKind::open)  // at a level or a discharge, water enters at right angles
    side.add(WaterSide::along, piece.values[0], side.graph.number(0), a_discharge);
  return true;
}

/// By least squares, over the third of the grid that is nearest to a side. All ranks call this.
double mean_fall(const Grid& grid, const GhostSide& side, const HostField& material) {
  const int cells = grid.cells[side.axis];
  const int count = std::max(cells / 3, 2);
  const auto offset = [&](const Index3& cell) {
    const int distance = side.upper ? cells - 1 - cell[side.axis] : cell[side.axis];
    return distance < count ? distance - 0.5 * (count - 1) : 0.0;
  };
  const double rows = static_cast<double>(grid.cells.product()) / cells;
  const double sum_of_squares = rows * count * (1.0 * count * count - 1) / 12;
  return sum_over(material.block,
                  [&](const Index3& cell) { return offset(cell) * material(0, cell); }) /
         sum_of_squares;
}

void complete_water_side(bool has_friction, const Problem& problem, const HostField& material,
                         GhostSide& side) {
  side.continues_material = has_friction && problem.grid.cells[side.axis] > 1;
  if (!side.continues_material) return;
  side.parameters[WaterSide::cell_width] = problem.grid.spacing(side.axis);
  const bool may_extrapolate =
      side.kind == BoundaryKind::mixed || side.kind == BoundaryKind::extrapolate;
  if (may_extrapolate && !problem.material_moves())
    side.parameters[WaterSide::mean_fall] = mean_fall(problem.grid, side, material);
}

/// A discharge alone is at most critical.
void guess_water(double gravity, const SideRule& rule, int axis, const std::vector<double>& values,
                 std::vector<double>& q) {
  const double depth = rule.has(WaterSide::depth) ? std::max(values[WaterSide::depth], 0.0) : q[0];
  const double share = q[0] > 0 ? depth / q[0] : 0;
  for (double& variable : q) variable *= share;
  q[0] = depth;
  if (!rule.has(WaterSide::inflow)) return;
  double flow = values[WaterSide::inflow];
  if (rule.has(WaterSide::inflow_is_velocity)) {
    flow *= depth;
  } else if (!rule.has(WaterSide::depth)) {
    flow = std::max(flow, -depth * std::sqrt(gravity * depth));
    q[0] = std::max(depth, std::cbrt(flow * flow / gravity));
  }
  q[1 + axis] = q[0] > 0 ? flow : 0;
}

/// It is the depth that counts: a tide may top the ground for only a moment.
Term watched_depth(const std::string& name, Term value, Term bed) {
  if (name != "h" && name != "surface") return value;
  return larger(name == "h" ? value : value - bed, value.graph->number(0));
}

}  // namespace

void add_water_sides(FamilyRules& rules, double gravity, bool has_friction) {
  rules.make_side_rule = make_open_water;
  rules.complete_side = std::bind_front(complete_water_side, has_friction);
  rules.guess_open_state = std::bind_front(guess_water, gravity);
  rules.watched_signal = watched_depth;
}

}  // namespace sharpwave
