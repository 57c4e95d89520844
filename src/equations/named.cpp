// The keys of [equation] for the equations in kernels/equations.
#include <fmt/format.h>

#include <cmath>

#include "equations/built_in.hpp"
#include "equations/catalog.hpp"

namespace sharpwave {
namespace {

constexpr double default_gravity = 9.81;
constexpr double default_gamma = 1.4;

Model make_elasticity(const EquationContext& context) {
  const Names laws{"linear", "exponential", "quadratic"};
  const std::string& law = laws[context.keys["law"].choice(laws, 0)];
  const Setting beta = context.keys["beta"];
  if (law == "quadratic" && !beta.given()) beta.expected("the β of σ = K ε + β K² ε²");
  if (law != "quadratic" && beta.given()) beta.refuse("applies only to law = \"quadratic\"");

  Model model = elasticity_model(context.grid.dimension, law == "exponential",
                                 beta.given() ? beta.number() : 0);
  if (law == "linear") model.medium = Medium::linear_solid;
  model.parameters = {{"law", law}};
  if (beta.given()) model.parameters.emplace_back("beta", shortest_text(beta.number()));
  return model;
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
  const Names solvers{"roe", "fwave", "hlle"};
  const std::string& solver =
      solvers[keys["solver"].choice(solvers, context.material["b"].given() ? 1 : 0)];

  Model model = shallow_water_model(context.grid.dimension, gravity, radial, solver);
  model.has_source = model.is_radial = radial;
  model.gravity = gravity;
  if (solver != "fwave") {
    model.materials[0].why_uniform = fmt::format(
        R"(the bed is not flat, which solver = "{}" would ignore; use solver = "fwave")", solver);
  }
  model.parameters = {{"gravity", fmt::format("{}", gravity)},
                      {"solver", solver},
                      {"geometry", radial ? "radial" : "cartesian"}};
  model.medium = Medium::water;
  return model;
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
}

Model make_euler(const EquationContext& context) {
  const Setting gamma_key = context.keys["gamma"];
  const double gamma = gamma_key.given() ? gamma_key.number() : default_gamma;
  if (gamma <= 1) gamma_key.expected("a number above 1");
  const std::string& solver = euler_solver_names[context.keys["solver"].choice(
      euler_solver_names, index_of(euler_solver_names, "hllc"))];

  Model model = euler_model(context.grid.dimension, gamma, solver);
  model.parameters = {{"gamma", fmt::format("{}", gamma)}, {"solver", solver}};
  model.looks_sideways = solver == "hllc" && context.grid.dimension > 1;
  model.medium = Medium::gas;
  add_primitives(model, context.grid.dimension, gamma);
  return model;
}

auto with_no_keys(Model (*make)(int dimension), Medium medium = Medium::other) {
  return [make, medium](const EquationContext& context) {
    Model model = make(context.grid.dimension);
    model.medium = medium;
    return model;
  };
}

}  // namespace

Catalog named_equations() {
  return {{"advection",
           "transport by a given velocity field",
           3,
           {},
           with_no_keys(advection_model, Medium::tracer)},
          {"burgers", "Burgers' equation", 2, {}, with_no_keys(burgers_model)},
          {"acoustics",
           "sound in a varying medium",
           3,
           {},
           with_no_keys(acoustics_model, Medium::sound)},
          {"elasticity",
           "elastic waves in a layered body",
           3,
           {"law", "beta"},
           make_elasticity,
           false,
           {{"beta", NAN}}},
          {"shallow_water",
           "shallow water over a flat or varying bed",
           2,
           {"gravity", "solver", "geometry"},
           make_shallow_water,
           false,
           {{"gravity", default_gravity}}},
          {"euler",
           "gas dynamics of an ideal gas",
           3,
           {"gamma", "solver"},
           make_euler,
           false,
           {{"gamma", default_gamma}}}};
}

std::vector<Model> built_in_models() {
  std::vector<Model> models;
  for (int dimension = 3; dimension > 0; --dimension) {  // the slowest to compile come first
    for (const CatalogEntry& entry : named_equations()) {
      EquationContext context;
      context.grid.dimension = dimension;
      if (dimension <= entry.max_dimension) models.push_back(entry.make(context));
    }
    if (dimension <= 2) models.push_back(shallow_water_model(dimension, 1, false, "fwave"));
  }
  return models;
}

}  // namespace sharpwave
