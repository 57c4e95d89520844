#include "boundary/side_rule.hpp"

#include <algorithm>

#include "fields/moving_material.hpp"
#include "fields/sampler.hpp"
#include "formula/calculus.hpp"

namespace sharpwave {

SideRuleMaker::SideRuleMaker(const Problem& of_problem, const Boundary& of_piece, int side)
    : problem(of_problem),
      piece(of_piece),
      axis(side / 2),
      is_upper(side % 2 == 1),
      inputs(inputs_at_side(problem, graph, side)) {
  rule.kind = piece.kind;
}

bool SideRuleMaker::uses(int input) const {
  return std::ranges::any_of(piece.values,
                             [&](const FieldSource& source) { return source.formula.uses[input]; });
}

Point SideRuleMaker::widths(const FieldSource& source) const {
  Point result = sampling_widths(source, problem.grid);
  if (rule.is_at_side) result[axis] = 0;
  return result;
}

Term SideRuleMaker::mean(const FieldSource& source) const {
  return cell_mean(source.formula.expression, inputs, widths(source));
}

void SideRuleMaker::add(int slot, const FieldSource& source, Term term, int measure) {
  rule.given |= 1U << slot;
  rule.slots.push_back(slot);
  rule.formulas.push_back(&source.formula);
  rule.measures.push_back(measure);
  outputs.push_back(term);
}

void SideRuleMaker::add_as_given() {
  const bool is_wall = piece.kind == BoundaryKind::moving_wall;
  const bool has_one_value = is_wall || piece.kind == BoundaryKind::open;
  rule.is_at_side = rule.is_at_side || has_one_value;
  rule.values = has_one_value ? 1 : problem.model.num_variables();
  for (const FieldSource& source : piece.values) {
    const int of_one = is_wall ? SideRule::a_velocity : SideRule::a_pressure;
    add(source.component, source, mean(source), has_one_value ? of_one : source.component);
  }
}

bool SideRuleMaker::carry_by_plane_wave() {
  // Ghost cells with a wrong slope are first order, and those with none second order.
  if (problem.material_moves() || !problem.source.empty()) return false;
  rule.is_at_side = rule.is_plane_wave = true;
  inputs[time_input] = inputs[time_input] + lag();
  return true;
}

SideRule rule_of(const Problem& problem, const Boundary& piece, int side) {
  const Model& model = problem.model;
  SideRuleMaker maker(problem, piece, side);
  SideRule& rule = maker.rule;
  rule.fixes_flux = piece.kind == BoundaryKind::wall && !problem.source.empty();
  rule.needs_first_state = piece.kind == BoundaryKind::extrapolate &&
                           (!problem.source.empty() || model.rules.is_stratified);
  if (!takes_values(piece.kind)) return rule;
  if (!model.rules.make_side_rule || !model.rules.make_side_rule(maker)) maker.add_as_given();
  rule.is_just_outside = piece.kind != BoundaryKind::moving_wall;
  rule.is_centred = !model.is_linear && piece.kind != BoundaryKind::moving_wall &&
                    (rule.is_at_side || !maker.uses(maker.axis));
  // Other equations need the whole state, to tell whether it stays admissible.
  const bool can_be_judged = !rule.is_at_side && model.takes_incident &&
                             !problem.material_moves() &&
                             std::ssize(maker.outputs) == model.num_variables();
  rule.follows_stages =
      !problem.scheme.is_classic() && maker.uses(time_input) && (model.is_linear || can_be_judged);
  rule.means = maker.graph.extract(maker.outputs);
  return rule;
}

SideRule rule_of_where(const Problem& problem, const Boundary& piece, int side) {
  SideRuleMaker maker(problem, piece, side);
  maker.rule.is_at_side = true;
  maker.add(0, *piece.where, maker.value(*piece.where, maker.inputs), 0);
  maker.rule.means = maker.graph.extract(maker.outputs);
  return maker.rule;
}

bool has_rule(const Problem& problem, const Boundary& boundary, int side,
              bool SideRule::*property) {
  if (boundary.pieces.empty()) return rule_of(problem, boundary, side).*property;
  return std::ranges::any_of(boundary.pieces, [&](const Boundary& piece) {
    return has_rule(problem, piece, side, property);
  });
}

bool ever_has_rule(const Problem& problem, int side, bool SideRule::*property) {
  return has_rule(problem, problem.boundaries[side], side, property) ||
         std::ranges::any_of(problem.events, [&](const Event& event) {
           return has_rule(problem, event.boundaries[side], side, property);
         });
}

bool may_fix_fluxes(const Problem& problem) {
  for (int side = 0; side < 2 * problem.grid.dimension; ++side) {
    if (ever_has_rule(problem, side, &SideRule::fixes_flux)) return true;
  }
  return false;
}

Terms inputs_at_side(const Problem& problem, Graph& graph, int side) {
  const Grid& grid = problem.grid;
  const int axis = side / 2;
  Terms inputs = graph.inputs(lag_input(problem));
  Terms foot = inputs;
  foot[axis] = graph.number(grid.position(axis, side % 2 == 1 ? grid.cells[axis] - 0.5 : 0.5));
  const Terms material = material_at_time(problem, foot);
  std::ranges::copy(material, inputs.begin() + first_cell_input);
  return inputs;
}

int lag_input(const Problem& problem) {
  return first_cell_input + static_cast<int>(problem.material_names.size());
}

}  // namespace sharpwave
