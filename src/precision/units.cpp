#include "precision/units.hpp"

#include <cmath>

#include "fields/face_velocities.hpp"
#include "grid/extent.hpp"

namespace sharpwave {
namespace {

/// For a size that is only a guess. A restart with a later end then makes the same one, as a rule.
double coarse_power(double size, double if_zero) {
  return std::ldexp(1.0,
                    16 * static_cast<int>(std::lround(std::log2(size > 0 ? size : if_zero) / 16)));
}

}  // namespace

double largest_size(const HostField& field, int first, int end) {
  double size = 0;
  for (int c = first; c < end; ++c) size = std::max(size, extent_of(field, c).size());
  return size;
}

double power_of_two(double size, double if_zero) {
  return std::ldexp(1.0, std::ilogb(size > 0 ? size : if_zero));
}

double unit_for(double initial, double driven, double if_zero) {
  return initial > 1e-6 * driven ? power_of_two(initial) : coarse_power(driven, if_zero);
}

std::array<double, 2> faint_first_variable(double share, const HostField& /*material*/,
                                           const HostField& q) {
  return {share * largest_size(q, 0, 1), 0};
}

Units choose_units(const Problem& problem, const HostField& material, const HostField& q) {
  const Model& model = problem.model;
  Units units{std::vector<Unit>(model.num_variables()),
              std::vector<Unit>(stored_materials(problem)), 1, 1, model.code.numbers};
  // Nothing tells the dimensions of a user's own variables.
  if (!problem.scheme.is_single() || !model.rules.float_units) return units;
  units.length = power_of_two(problem.grid.spacing(0));
  units.time = units.length / model.rules.float_units(problem, material, q, units);
  return units;
}

std::array<double, 2> faint_values(const Problem& problem, const HostField& material,
                                   const HostField& q, const std::vector<double>& driving_rates) {
  constexpr double share = 1e-30;
  const FamilyRules& rules = problem.model.rules;
  // These may bring waves of quite another size.
  const auto sets_state = [](const Event& event) { return !event.state.empty(); };
  if (!rules.faint_values || std::ranges::any_of(problem.events, sets_state)) return {};
  const auto of_state = rules.faint_values(share, material, q);
  if (driving_rates.empty()) return of_state;

  // What the source adds while a wave crosses a cell.
  Units units = choose_units(problem, material, q);
  const double crossing = problem.grid.spacing(0) / rules.float_units(problem, material, q, units);
  const OwnedField gain(Layout(1, {1, 1, 1}, q.layout.components, 0), {{}, {1, 1, 1}});
  for (int v = 0; v < q.layout.components; ++v)
    gain(v, {}) = driving_rates[v] > 0 ? coarse_power(driving_rates[v] * crossing, 0) : 0;
  const auto of_source = rules.faint_values(share, material, gain);
  return of_state[0] == 0 || (of_source[0] > 0 && of_source < of_state) ? of_source : of_state;
}

}  // namespace sharpwave
