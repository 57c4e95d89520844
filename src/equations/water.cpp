// Shallow water on the host. Its sides are in water_sides.cpp.
#include <fmt/format.h>

#include <cmath>

#include "boundary/forcing_size.hpp"
#include "equations/built_in.hpp"
#include "equations/catalog.hpp"
#include "equations/water_sides.hpp"
#include "grid/extent.hpp"
#include "input/read_parts.hpp"
#include "kernels/numbers/number.hpp"
#include "precision/units.hpp"

namespace sharpwave {
namespace {

constexpr double default_gravity = 9.81;

/// The variables that a table sets, if it gives some by the surface or a velocity. The depth is
/// that over the cell's stored bed, so that a lake is at rest.
FieldSources read_water(const Setting& table, const Definitions& definitions,
                        const Problem& problem, Scope scope) {
  const Model& model = problem.model;
  const bool is_event = scope == Scope::state;
  const Names inputs = formula_inputs(problem, scope);
  Names names = model.field_names();
  const auto sampling = static_cast<Sampling>(table["sampling"].choice({"average", "center"}, 0));
  FieldSources given;
  for (const std::string& name : names) {
    if (!table[name].given()) continue;
    given.push_back({index_of(names, name), is_event
                                                ? definitions.compile(table[name], inputs)
                                                : definitions.compile_field(table[name], inputs)});
  }
  names.emplace_back("b");
  // These go first, since a message blames the last that a formula uses.
  given.insert(given.begin(), as_it_was(table, names, "b", inputs));
  const bool has_depth = table["h"].given() || table["surface"].given();
  if (is_event && !has_depth) given.insert(given.begin(), as_it_was(table, names, "h", inputs));

  const std::string depth = table["surface"].given() ? "max(0, __surface - __b)" : "__h";
  FieldSources sources;
  if (has_depth) sources.push_back({0, compose(given, names, depth), sampling});
  for (int v = 1; v < model.num_variables(); ++v) {
    const std::string& velocity = model.derived_fields[v];
    std::string text = fmt::format("{} * __{}", depth, velocity);
    if (table[model.variables[v]].given()) {
      text = fmt::format("__{}", model.variables[v]);
      if (has_depth) text = fmt::format("{} > 0 ? {} : 0", depth, text);  // dry land carries none
    } else if (!table[velocity].given()) {
      if (!is_event || !has_depth) continue;
      given.insert(given.begin(), as_it_was(table, names, velocity, inputs));
    } else if (!is_event && !has_depth) {
      table[velocity].refuse("a velocity needs h or surface beside it");
    }
    sources.push_back({v, compose(given, names, text), sampling});
  }
  return sources;
}

double driven_depth(const ForcingSize& forcing, double g) {
  const double critical = std::cbrt(forcing.variables[1] * forcing.variables[1] / g);
  return std::max({forcing.variables[0], critical, forcing.velocity * forcing.velocity / g});
}

double water_units(double gravity, const Problem& problem, const HostField& material,
                   const HostField& q, Units& units) {
  const double deepest = extent_of(q, 0).most;
  const double depth =
      unit_for(deepest, driven_depth(measure_forcing(problem, material, q), gravity),
               problem.grid.spacing(0));
  const double speed = power_of_two(std::sqrt(gravity * depth));
  for (Unit& unit : units.state) unit = {depth * speed};
  units.state[0] = {depth};
  // Measured from the surface, a bed is as exact as the depth over it, whatever its altitude.
  const Extent surface = extent_of(q.block, [&](const Index3& cell) {
    return q(0, cell) == deepest ? deepest + material(0, cell) : HUGE_VAL;
  });
  units.material[0] = {depth, surface.least};
  units.numbers[0] *= depth / (speed * speed);
  // The drag is g n² |hu| / h^(7/3).
  if (problem.material_names.back() == "manning")
    units.material.back() = {std::pow(depth, 7.0 / 6) / (speed * std::sqrt(units.length))};
  return speed;
}

bool read_radial(const EquationContext& context) {
  const Setting geometry = context.keys["geometry"];
  if (geometry.choice({"cartesian", "radial"}, 0) == 0) return false;
  if (context.grid.dimension != 1) geometry.refuse("radial needs a 1D grid, whose x is the radius");
  if (context.grid.lower[0] < 0)
    geometry.refuse("x is the radius, so grid.lower cannot be negative");
  return true;
}

Model make_shallow_water(const EquationContext& context) {
  const Setting& keys = context.keys;
  const double gravity =
      keys["gravity"].given() ? keys["gravity"].positive_number() : default_gravity;
  const bool radial = read_radial(context);
  const bool has_friction = context.material["manning"].given();
  const Names solvers{"roe", "fwave", "hlle"};
  const std::string& solver =
      solvers[keys["solver"].choice(solvers, context.material["b"].given() ? 1 : 0)];

  Model model = shallow_water_model(context.grid.dimension, gravity, radial, has_friction, solver);
  model.derived_formulas = {"__h + __b"};
  for (int v = 1; v < model.num_variables(); ++v)
    model.derived_formulas.push_back(fmt::format("__{} / max(__h, {})", model.variables[v], tiny));
  model.has_source = model.is_radial = radial;
  if (solver != "fwave") {
    model.materials[0].why_uniform = fmt::format(
        R"(the bed is not flat, which solver = "{}" would ignore; use solver = "fwave")", solver);
  }
  model.parameters = {{"gravity", fmt::format("{}", gravity)},
                      {"solver", solver},
                      {"geometry", radial ? "radial" : "cartesian"}};
  if (has_friction) {
    model.why_unsupported = [](const Scheme& scheme) {
      return scheme.multidimensional
                 ? "multidimensional does not go with manning, which is second order in any case"
                 : "";
    };
  }

  FamilyRules& rules = model.rules;
  rules.extra_materials = {{.name = "manning", .not_negative = true}};
  rules.read_derived_state = read_water;
  // Friction acts inside the cells, and balances a bed that slopes there better than one in steps.
  rules.prefers_smooth_bed = has_friction && model.has_smooth_source;
  rules.float_units = std::bind_front(water_units, gravity);
  rules.faint_values = faint_first_variable;
  rules.depth_for_speed = [gravity](double speed) { return speed * speed / gravity; };
  add_water_sides(rules, gravity, has_friction);
  return model;
}

}  // namespace

CatalogEntry shallow_water_entry() {
  return {.name = "shallow_water",
          .summary = "shallow water over a flat or varying bed",
          .max_dimension = 2,
          .keys = {"gravity", "solver", "geometry"},
          .make = make_shallow_water,
          .constants = {{"gravity", default_gravity}},
          .own_sides = {{"level", "surface"}, {"discharge", "discharge"}}};
}

}  // namespace sharpwave
