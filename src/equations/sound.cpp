// Acoustics and elasticity on the host. A solid has strain and momentum for pressure and velocity.
#include <algorithm>
#include <cmath>

#include "boundary/forcing_size.hpp"
#include "boundary/plane_wave.hpp"
#include "equations/built_in.hpp"
#include "equations/catalog.hpp"
#include "grid/extent.hpp"
#include "kernels/equations/sound/sound_side.hpp"
#include "precision/units.hpp"

namespace sharpwave {
namespace {

/// A medium of sound, and the units of its variables for a unit of pressure.
struct SoundScales {
  double density, speed;
  bool is_solid;  // with strain and momentum for pressure and velocity, and K for c

  SoundScales(bool of_solid, const HostField& material)
      : density(power_of_two(extent_of(material, 0).middle())),
        speed(extent_of(material, 1).middle()),
        is_solid(of_solid) {
    speed = power_of_two(is_solid ? std::sqrt(speed / density) : speed);
  }

  double modulus() const { return density * speed * speed; }
  double first() const { return is_solid ? 1 / modulus() : 1; }
  double others() const { return 1 / (is_solid ? speed : density * speed); }
  double amplitude(const HostField& q) const {
    return std::max(largest_size(q, 0, 1) / first(),
                    largest_size(q, 1, q.layout.components) / others());
  }
  double amplitude(const ForcingSize& forcing) const {
    const double motion = *std::max_element(forcing.variables.begin() + 1, forcing.variables.end());
    return std::max({forcing.variables[0] / first(), motion / others(), forcing.pressure,
                     density * speed * forcing.velocity});
  }
};

template <bool IsSolid>
double sound_units(const Problem& problem, const HostField& material, const HostField& q,
                   Units& units) {
  const SoundScales sound(IsSolid, material);
  double pressure =
      unit_for(sound.amplitude(q), sound.amplitude(measure_forcing(problem, material, q)),
               1 / std::sqrt(sound.first() * sound.others()));
  if (sound.is_solid) {  // the numbers are whether the law is exponential, and β
    if (units.numbers[0] != 0) pressure = 1;
    units.numbers[1] *= pressure;
  }
  for (Unit& unit : units.state) unit = {pressure * sound.others()};
  units.state[0] = {pressure * sound.first()};
  units.material[0] = {sound.density};
  units.material[1] = {sound.is_solid ? sound.modulus() : sound.speed};
  return sound.speed;
}

template <bool IsSolid>
std::array<double, 2> faint_sound(double share, const HostField& material, const HostField& q) {
  const SoundScales sound(IsSolid, material);
  const double pressure = share * sound.amplitude(q);
  return {pressure * sound.first(), pressure * sound.others()};
}

/// Its values are a pressure and a velocity, for a solid too: those are continuous.
template <bool IsSolid>
void drive_mirror(SideRuleMaker& side) {
  const bool is_wall = side.piece.kind == BoundaryKind::moving_wall;
  const bool is_pressure = !is_wall && side.variable(0) != nullptr;
  const FieldSource& source =
      is_wall ? side.piece.values[0] : *side.variable(is_pressure ? 0 : 1 + side.axis);
  SideRule& rule = side.rule;
  rule.kind = BoundaryKind::driven_mirror;
  rule.given = is_pressure ? 1U << SoundSide::gives_pressure : 0;
  rule.values = 2;
  rule.is_at_side = true;
  rule.compression = SoundSide::pressure;
  rule.motion = SoundSide::velocity;
  if (source.moves() && !(is_pressure && side.varies_along_side())) side.carry_by_plane_wave();
  Term signal = side.mean(source);
  if (IsSolid && !is_wall)
    signal = is_pressure ? -(side.material(1) * signal) : signal / side.material(0);
  const Term zero = side.graph.number(0);
  side.add(SoundSide::pressure, source, is_pressure ? signal : zero, SideRule::a_pressure);
  side.add(SoundSide::velocity, source, is_pressure ? zero : signal, SideRule::a_velocity);
}

/// For a linear law.
template <bool IsSolid>
bool make_sound_side(SideRuleMaker& side) {
  const bool has_compression = side.variable(0) != nullptr;
  const bool has_motion = side.variable(1 + side.axis) != nullptr;
  if (side.problem.grid.cells[side.axis] >= side.problem.scheme.ghosts() &&
      (side.piece.kind == BoundaryKind::moving_wall || has_compression != has_motion)) {
    drive_mirror<IsSolid>(side);
    return true;
  }
  if (!has_compression || !has_motion) return false;
  if (side.uses(time_input) && !side.uses(side.axis) && !side.varies_along_side())
    side.carry_by_plane_wave();
  side.add_as_given();
  const std::vector<int>& slots = side.rule.slots;
  side.rule.compression = 0;
  side.rule.motion = static_cast<int>(std::ranges::find(slots, 1 + side.axis) - slots.begin());
  return true;
}

/// Whether the cells that a mirror shows are much like the first.
bool is_one_medium(const GhostSide& side, const HostField& material, const Index3& foot) {
  Index3 cell = foot;
  for (int layer = 1; layer < material.layout.ghosts; ++layer) {
    cell[side.axis] += side.upper ? -1 : 1;
    for (int m = 0; m < material.layout.components; ++m) {
      const double ratio = material(m, cell) / material(m, foot);
      if (ratio > 1.5 || 1.5 * ratio < 1) return false;
    }
  }
  return true;
}

template <bool IsSolid>
PlaneWave entering_sound(const Problem& /*problem*/, const SideRule& rule, const GhostSide& side,
                         const HostField& material, const Index3& foot) {
  if (reflects(rule.kind) && !is_one_medium(side, material, foot)) return {};
  const double inward = side.upper ? -1 : 1;
  const double rho = material(0, foot);
  const double speed = IsSolid ? std::sqrt(material(1, foot) / rho) : material(1, foot);
  return {speed, IsSolid && !reflects(rule.kind) ? -inward / (rho * speed) : inward * rho * speed};
}

template <bool IsSolid>
Model with_sound_rules(Model model, bool is_linear) {
  model.is_linear = is_linear;
  model.default_limiter = Limiter::transmission;
  FamilyRules& rules = model.rules;
  rules.blamed_variable = 0;
  rules.float_units = sound_units<IsSolid>;
  rules.faint_values = faint_sound<IsSolid>;
  if (is_linear) rules.make_side_rule = make_sound_side<IsSolid>;
  rules.plane_wave = entering_sound<IsSolid>;
  return model;
}

Model make_acoustics(const EquationContext& context) {
  Model model = acoustics_model(context.grid.dimension);
  std::string energy = "(__p / __c)^2 / __rho";
  for (int v = 1; v < model.num_variables(); ++v)
    energy += " + __rho * __" + model.variables[v] + "^2";
  model.derived_formulas = {"(" + energy + ") / 2"};
  return with_sound_rules<false>(model, true);
}

Model make_elasticity(const EquationContext& context) {
  const Names laws{"linear", "exponential", "quadratic"};
  const std::string& law = laws[context.keys["law"].choice(laws, 0)];
  const Setting beta = context.keys["beta"];
  if (law == "quadratic" && !beta.given()) beta.expected("the β of σ = K ε + β K² ε²");
  if (law != "quadratic" && beta.given()) beta.refuse("applies only to law = \"quadratic\"");

  Model model = elasticity_model(context.grid.dimension, law == "exponential",
                                 beta.given() ? beta.number() : 0);
  model.default_reconstruction = Reconstruction::balanced;  // which has no one-sided stencils
  model.derived_formulas = {law == "exponential" ? "expm1(__K * __strain)" : "__K * __strain"};
  if (beta.given())
    model.derived_formulas[0] += " * (1 + (" + shortest_text(beta.number()) + ") * __K * __strain)";
  for (int v = 1; v < model.num_variables(); ++v)
    model.derived_formulas.push_back("__" + model.variables[v] + " / __rho");
  model.parameters = {{"law", law}};
  if (beta.given()) model.parameters.emplace_back("beta", shortest_text(beta.number()));
  return with_sound_rules<true>(model, law == "linear");
}

}  // namespace

CatalogEntry acoustics_entry() {
  return {"acoustics", "sound in a varying medium", 3, {}, make_acoustics};
}

CatalogEntry elasticity_entry() {
  return {.name = "elasticity",
          .summary = "elastic waves in a layered body",
          .max_dimension = 3,
          .keys = {"law", "beta"},
          .make = make_elasticity,
          .constants = {{"beta", NAN}}};
}

}  // namespace sharpwave
