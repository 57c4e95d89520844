#include "boundary/boundary_values.hpp"

#include <algorithm>
#include <cmath>

#include "fields/initial_data.hpp"

namespace sharpwave {
namespace {

std::vector<SideRule> rules_of(const Problem& problem, const Boundary& boundary, int side) {
  if (boundary.pieces.empty()) return {rule_of(problem, boundary, side)};
  std::vector<SideRule> rules;
  for (const Boundary& piece : boundary.pieces) rules.push_back(rule_of(problem, piece, side));
  return rules;
}

}  // namespace

BoundaryValues::BoundaryValues(const Problem& problem, const Boundaries& boundaries,
                               const Neighbours& neighbours, const HostField& material)
    : grid_(problem.grid), block_(material.block), ghosts_(material.layout.ghosts) {
  for (int number = 0; number < 2 * grid_.dimension; ++number) {
    const Boundary& boundary = boundaries[number];
    const std::vector<SideRule> rules = rules_of(problem, boundary, number);
    const bool is_mixed = rules.size() > 1;
    const bool mirrors =
        std::ranges::any_of(rules, [](const SideRule& rule) { return reflects(rule.kind); });
    GhostSide& side = plan_.sides[number];
    side.kind = is_mixed ? BoundaryKind::mixed : rules[0].kind;
    side.axis = number / 2;
    side.upper = number % 2 == 1;
    if (mirrors) side.odd = problem.model.odd_variables[side.axis];
    side.has_corners = problem.scheme.multidimensional || problem.model.looks_sideways;
    side.feet =
        feet_of_side(device_layout(problem, block_), side.axis, side.upper, side.has_corners);
    side.columns = static_cast<int>(side.feet.extent().product());
    const bool has_values = takes_values(side.kind) && neighbours[number] == no_neighbour;
    if (has_values) side.given = rules[0].given;
    if (problem.model.rules.complete_side)
      problem.model.rules.complete_side(problem, material, side);
    if (!has_values) continue;

    side.refills_material = is_mixed && mirrors && problem.material_varies();
    for (const SideRule& rule : rules)
      side.values = std::max(side.values, rule.values + (is_mixed ? 2 : 0));
    side.first_value = plan_.values_per_stage;
    plan_.values_per_stage = side.value_index(ghosts_, 0, 0);
    Side& own = sides_.emplace_back(Side{number, {}, {}});
    for (const SideRule& rule : rules) own.pieces.emplace_back(problem, rule, side, material);
    for (std::size_t n = 0; n + 1 < rules.size(); ++n)
      own.conditions.emplace_back(problem, rule_of_where(problem, boundary.pieces[n], number), side,
                                  material);
  }
}

bool BoundaryValues::Side::varies() const {
  return std::ranges::any_of(pieces, std::mem_fn(&SideValues::varies)) ||
         std::ranges::any_of(conditions, std::mem_fn(&SideValues::varies));
}

const SideValues& BoundaryValues::Side::piece_at(int stage, int column) const {
  std::size_t n = 0;
  while (n < conditions.size() && conditions[n].at(stage, 0, 0, column) == 0) ++n;
  return pieces[n];
}

const Formula* BoundaryValues::write_whole(const Side& side, int stage, double* values) const {
  const GhostSide& ghosts = plan_.sides[side.number];
  const SideValues& piece = side.pieces[0];
  const int count = piece.is_uniform() ? 1 : ghosts.columns;
  const Formula* not_finite = nullptr;
  for (int layer = 0; layer < ghosts_; ++layer) {
    for (int n = 0; n < piece.outputs(); ++n) {
      const double* from = piece.row(stage, n, layer);
      double* to = values + ghosts.value_index(layer, piece.rule().slots[n], 0);
      std::fill(std::copy_n(from, count, to), to + ghosts.columns, *from);
      if (not_finite == nullptr &&
          !std::all_of(from, from + count, [](double mean) { return std::isfinite(mean); }))
        not_finite = piece.rule().formulas[n];
    }
  }
  return not_finite;
}

/// A formula need only be finite where its piece applies.
const Formula* BoundaryValues::write_mixed(const Side& side, int stage, double* values) const {
  const GhostSide& ghosts = plan_.sides[side.number];
  const Formula* not_finite = nullptr;
  for (int column = 0; column < ghosts.columns; ++column) {
    const SideValues& piece = side.piece_at(stage, column);
    const SideRule& rule = piece.rule();
    values[ghosts.value_index(0, ghosts.kind_value(), column)] = static_cast<int>(rule.kind);
    values[ghosts.value_index(0, ghosts.given_value(), column)] = rule.given;
    for (int layer = 0; layer < ghosts_; ++layer) {
      for (int n = 0; n < piece.outputs(); ++n) {
        const double mean = piece.at(stage, n, layer, column);
        values[ghosts.value_index(layer, rule.slots[n], column)] = mean;
        if (not_finite == nullptr && !std::isfinite(mean)) not_finite = rule.formulas[n];
      }
    }
    const auto chosen = static_cast<std::size_t>(&piece - side.pieces.data());
    if (chosen < side.conditions.size() &&
        std::isnan(side.conditions[chosen].at(stage, 0, 0, column)))
      not_finite = side.conditions[chosen].rule().formulas[0];
  }
  return not_finite;
}

const Formula* BoundaryValues::evaluate(double time, double dt, const Integrator& integrator,
                                        double* values, bool only_varying) {
  const Formula* not_finite = nullptr;
  for (Side& side : sides_) {
    if (only_varying && !side.varies()) continue;
    for (SideValues& piece : side.pieces) piece.evaluate(time, dt, integrator);
    for (SideValues& condition : side.conditions) condition.evaluate(time, dt, integrator);
    for (int stage = 0; stage < static_cast<int>(integrator.size()); ++stage) {
      double* of_stage = values + stage * plan_.values_per_stage;
      const Formula* failed = side.conditions.empty() ? write_whole(side, stage, of_stage)
                                                      : write_mixed(side, stage, of_stage);
      if (not_finite == nullptr) not_finite = failed;
    }
  }
  return not_finite;
}

std::vector<std::pair<Offset, Offset>> BoundaryValues::varying_ranges() const {
  std::vector<std::pair<Offset, Offset>> ranges;
  for (const Side& side : sides_) {
    const GhostSide& ghosts = plan_.sides[side.number];
    if (side.varies()) ranges.emplace_back(ghosts.first_value, ghosts.value_index(ghosts_, 0, 0));
  }
  return ranges;
}

void BoundaryValues::for_columns(
    const std::function<void(const GhostSide&, int, const Index3&, const SideRule&)>& visit) const {
  for (const Side& side : sides_) {
    const GhostSide& ghosts = plan_.sides[side.number];
    for (int column = 0; column < ghosts.columns; ++column)
      visit(ghosts, column, foot_of_column(grid_, ghosts, block_, column),
            side.piece_at(0, column).rule());
  }
}

}  // namespace sharpwave
