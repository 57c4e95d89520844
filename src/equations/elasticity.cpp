#include "kernels/equations/elasticity.hpp"

#include "equations/catalog.hpp"
#include "solver/describe.hpp"

namespace sharpwave {
namespace {

Model make_elasticity(const EquationContext& context) {
  const Names laws{"linear", "exponential"};
  const int law = context.keys["law"].choice(laws, 0);
  Model model =
      law == 0 ? describe(Elasticity<LinearStress>{}) : describe(Elasticity<ExponentialStress>{});
  model.parameters = {{"law", laws[law]}};
  return model;
}

}  // namespace

CatalogEntry elasticity_entry() {
  return {"elasticity", "elastic waves in a layered rod", 1, {"law"}, make_elasticity};
}

}  // namespace sharpwave
