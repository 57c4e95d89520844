#include <fmt/format.h>

#include "equations/catalog.hpp"

namespace sharpwave {
namespace {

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
  const double gravity = keys["gravity"].given() ? keys["gravity"].positive_number() : 9.81;
  const bool radial = read_radial(context);
  const Names solvers{"roe", "fwave", "hlle"};
  const int solver = keys["solver"].choice(solvers, context.material["b"].given() ? 1 : 0);

  const int dimension = context.grid.dimension;
  Model model = solvers[solver] == "fwave"
                    ? shallow_water_fwave(dimension, gravity, radial)
                    : shallow_water_roe(dimension, gravity, radial, solvers[solver] == "hlle");
  model.has_source = model.is_radial = radial;
  if (solvers[solver] != "fwave") {
    model.materials[0].why_uniform = fmt::format(
        R"(the bed is not flat, which solver = "{}" would ignore; use solver = "fwave")",
        solvers[solver]);
  }
  model.parameters = {{"gravity", fmt::format("{}", gravity)},
                      {"solver", solvers[solver]},
                      {"geometry", radial ? "radial" : "cartesian"}};
  return model;
}

}  // namespace

CatalogEntry shallow_water_entry() {
  return {"shallow_water",
          "shallow water over a flat or varying bed",
          2,
          {"gravity", "solver", "geometry"},
          make_shallow_water};
}

}  // namespace sharpwave
