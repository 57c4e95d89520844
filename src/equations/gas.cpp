// The Euler equations on the host.
#include <fmt/format.h>

#include <cmath>

#include "base/notice.hpp"
#include "boundary/side_rule.hpp"
#include "equations/atmosphere.hpp"
#include "equations/built_in.hpp"
#include "equations/catalog.hpp"
#include "precision/float_fit.hpp"

namespace sharpwave {
namespace {

constexpr double default_gamma = 1.4;

double gas_units(const Problem& problem, const HostField& material, const HostField& q,
                 Units& units) {
  const double density = power_of_two(extent_of(q, 0).middle());
  const double speed =
      power_of_two(std::sqrt(extent_of(q, q.layout.components - 1).middle() / density));
  for (Unit& unit : units.state) unit = {density * speed};
  units.state.front() = {density};
  units.state.back() = {density * speed * speed};
  if (!problem.model.materials.empty())
    units.material[0] = {speed * speed, extent_of(material, 0).least};
  return speed;
}

/// The pressure is what is left of the energy, once that of the motion is taken away.
void check_heat(const Problem& problem, const HostField& q) {
  const Origin origin{problem.file, 0, "scheme.precision"};
  const int energy = q.layout.components - 1;
  const double share = extent_of(q.block, [&](const Index3& cell) {
                         double kinetic = 0;
                         for (int v = 1; v < energy; ++v)
                           kinetic += 0.5 * q(v, cell) / q(0, cell) * q(v, cell);
                         return 1 - kinetic / q(energy, cell);
                       }).least;
  const std::string text = fmt::format(
      "the heat of the gas is as little as {:.1g} of its energy, which single precision rounds to "
      "6e-08",
      share);
  if (share < 1e-6) origin.refuse(text + "; use precision = \"double\"");
  if (share < faint_share) notice("warning: " + text);
}

void add_primitives(Model& model, int dimension, double gamma) {
  model.primitives = {"rho"};
  model.from_primitives = {"__rho"};
  Names squares;
  for (int axis = 0; axis < dimension; ++axis) {
    const std::string velocity(1, "uvw"[axis]);
    model.primitives.push_back(velocity);
    model.from_primitives.push_back("__rho * __" + velocity);
    squares.push_back(fmt::format("__{0} * __{0}", velocity));
  }
  model.primitives.emplace_back("p");
  model.from_primitives.push_back(
      fmt::format("__p / ({} - 1) + __rho * ({}) / 2", gamma, join(squares, " + ")));

  for (int axis = 0; axis < dimension; ++axis) {
    model.derived_formulas.push_back(fmt::format("__{} / __rho", model.variables[1 + axis]));
    squares[axis] =
        fmt::format("__{} * ({})", model.variables[1 + axis], model.derived_formulas.back());
  }
  model.derived_formulas.insert(
      model.derived_formulas.begin(),
      fmt::format("({} - 1) * (__energy - ({}) / 2)", gamma, join(squares, " + ")));
}

bool make_outlet(SideRuleMaker& side) {
  side.rule.needs_first_state = side.rule.limits_inflow = side.piece.kind == BoundaryKind::open;
  return false;
}

Model make_euler(const EquationContext& context) {
  const Setting gamma_key = context.keys["gamma"];
  const double gamma = gamma_key.given() ? gamma_key.number() : default_gamma;
  if (gamma <= 1) gamma_key.expected("a number above 1");
  const std::string& solver = euler_solver_names[context.keys["solver"].choice(
      euler_solver_names, index_of(euler_solver_names, "hllc"))];

  const bool has_potential = context.material["potential"].given();
  Model model = euler_model(context.grid.dimension, gamma, solver, has_potential);
  if (has_potential) {
    model.materials[0].is_at_center = true;
    add_potential_rules(model.rules, gamma);
  } else {
    model.rules.extra_materials = {{"potential"}};  // so that a misspelling finds it
  }
  model.rules.make_side_rule = make_outlet;
  model.parameters = {{"gamma", fmt::format("{}", gamma)}, {"solver", solver}};
  model.looks_sideways = solver == "hllc" && context.grid.dimension > 1;
  model.rules.float_units = gas_units;
  model.rules.check_floats = check_heat;
  add_primitives(model, context.grid.dimension, gamma);
  return model;
}

}  // namespace

CatalogEntry euler_entry() {
  return {.name = "euler",
          .summary = "gas dynamics of an ideal gas",
          .max_dimension = 3,
          .keys = {"gamma", "solver"},
          .make = make_euler,
          .constants = {{"gamma", default_gamma}},
          .own_sides = {{"outlet", "p", "pressure"}}};
}

}  // namespace sharpwave
