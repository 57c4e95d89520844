#include "equations/euler.hpp"

#include <fmt/format.h>

#include "equations/catalog.hpp"

namespace sharpwave {
namespace {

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
  const double gamma = gamma_key.given() ? gamma_key.number() : 1.4;
  if (gamma <= 1) gamma_key.expected("a number above 1");
  const Names solvers{"roe", "hlle", "hllc"};
  const auto solver = static_cast<EulerSolver>(
      context.keys["solver"].choice(solvers, static_cast<int>(EulerSolver::hllc)));

  const std::array makers{euler_1d, euler_2d, euler_3d};
  Model model = makers[context.grid.dimension - 1](gamma, solver);
  model.parameters = {{"gamma", fmt::format("{}", gamma)}, {"solver", name_of(solver, solvers)}};
  add_primitives(model, context.grid.dimension, gamma);
  return model;
}

}  // namespace

CatalogEntry euler_entry() {
  return {"euler", "gas dynamics of an ideal gas", 3, {"gamma", "solver"}, make_euler};
}

}  // namespace sharpwave
