#include "precision/float_fit.hpp"

#include <fmt/format.h>

#include "base/notice.hpp"

namespace sharpwave {
namespace {

/// Within this factor of 1, the square of a jump is still a float. A user's formula has products
/// that we do not know, and gets room for fourth powers.
constexpr double room_for_jumps = 1e15, room_for_formulas = 1e9;

bool has_room(double size, double room = room_for_jumps) {
  return size == 0 || (size >= 1 / room && size <= room);
}

std::string beyond_floats(const std::string& name, double size) {
  return fmt::format(
      "{} has a size of {:.3g}, which is beyond the range of single precision here; use other "
      "units, or precision = \"double\"",
      name, size);
}

StateExtents extents_on_host(const Problem& problem, const Units& units, const HostField& material,
                             const HostField& q) {
  StateExtents extents;
  for (int v = 0; v < q.layout.components; ++v) extents.variables.push_back(extent_of(q, v));
  if (problem.model.may_run_dry()) {
    extents.rise = extent_of(q.block, [&](const Index3& cell) {
      return rise_of(q(0, cell), material(0, cell), units.material[0].datum);
    });
  }
  return extents;
}

double variation_of(int v, const StateExtents& extents) {
  const Extent& extent = extents.variables[v];
  if (extent.size() == 0) return 0;
  return (v == 0 && extents.rise ? extents.rise->size() : extent.most - extent.least) /
         extent.size();
}

void warn_of_faint(const std::string& variable, double variation, const std::string& loss) {
  notice(fmt::format("warning: {} varies by only {:.1g} of its size, and single precision {}",
                     variable, variation, loss));
}

bool is_driven(const Problem& problem) {
  return !problem.source.empty() || problem.material_moves() || !problem.events.empty() ||
         std::ranges::any_of(problem.boundaries,
                             [](const Boundary& side) { return !side.values.empty(); });
}

}  // namespace

void check_fits_floats(const Problem& problem, const Units& units, const HostField& material,
                       const HostField& q) {
  const Origin origin{problem.file, 0, "scheme.precision"};
  const Model& model = problem.model;
  const StateExtents extents = extents_on_host(problem, units, material, q);
  for (int v = 0; v < q.layout.components; ++v) {
    const double size = extents.variables[v].size();
    if (!model.formulas.empty() && !has_room(size, room_for_formulas))
      origin.refuse(beyond_floats(model.variables[v], size));
    const double variation = variation_of(v, extents);
    if (variation > 1e-11 && variation < faint_share)
      warn_of_faint(model.variables[v], variation, "rounds it to 6e-08");
  }
  if (model.rules.check_floats) model.rules.check_floats(problem, q);
  for (int m = 0; m < material.layout.components; ++m) {
    const double size = extent_of(material, m).size();
    if (!has_room(std::sqrt(size / units.material[m].unit)) && !model.may_run_dry())
      origin.refuse(beyond_floats(problem.material_names[m], size));
  }
  for (const double number : units.numbers) {
    if (!model.formulas.empty() && !has_room(std::sqrt(std::abs(number))))
      origin.refuse(beyond_floats("a constant of the equation", number));
  }
}

FloatFit fit_in_floats(const Problem& problem, const Units& units, const StateExtents& extents) {
  int largest = 0;
  double size = 0;
  std::vector<double> variation;
  for (int v = 0; v < problem.model.num_variables(); ++v) {
    const double own = extents.variables[v].size() / units.state[v].unit;
    if (own > size) largest = v;
    size = std::max(size, own);
    variation.push_back(variation_of(v, extents));
  }
  if (has_room(size, problem.model.formulas.empty() ? room_for_jumps : room_for_formulas))
    return {size > 0, std::nullopt, variation};
  return {false, beyond_floats(problem.model.variables[largest], size * units.state[largest].unit),
          variation};
}

void FloatWatch::note(const FloatFit& fit) {
  has_fitted_ = has_fitted_ || fit.fits;
  if (first_variation_.empty()) first_variation_ = most_variation_ = fit.variation;
  for (std::size_t v = 0; v < fit.variation.size(); ++v)
    most_variation_[v] = std::max(most_variation_[v], fit.variation[v]);
}

std::optional<std::string> FloatWatch::conclude(const Problem& problem, const FloatFit& last,
                                                double stages) const {
  if (!has_fitted_ && last.fault) return last.fault;
  if (!has_fitted_ && is_driven(problem))
    notice("warning: all is still zero; what drives it may be too small for single precision");
  const double noise = 6e-8 * std::sqrt(stages);  // roundings add up as a random walk
  for (std::size_t v = 0; v < most_variation_.size(); ++v) {
    const double first = first_variation_[v];
    const double most = most_variation_[v];
    const bool has_waves = first > 1e-6 || (is_driven(problem) && most > first);
    if (has_waves && noise > 0.01 * most)
      warn_of_faint(problem.model.variables[v], most, fmt::format("may have lost {:.1g}", noise));
  }
  return std::nullopt;
}

}  // namespace sharpwave
