#include "kernels/equations/elasticity.hpp"

#include "equations/catalog.hpp"
#include "solver/describe.hpp"

namespace sharpwave {
namespace {

Model make_elasticity(const EquationContext& context) {
  const Names laws{"linear", "exponential", "quadratic"};
  const std::string law = laws[context.keys["law"].choice(laws, 0)];
  const Setting beta = context.keys["beta"];
  if (law == "quadratic" && !beta.given()) beta.expected("the β of σ = K ε + β K² ε²");
  if (law != "quadratic" && beta.given()) beta.refuse("applies only to law = \"quadratic\"");

  const StressLaw stress{law == "exponential", beta.given() ? beta.number() : 0};
  Model model = describe_in<Elasticity, 3>(context.grid.dimension,
                                           [&](auto& equation) { equation.law = stress; });
  model.parameters = {{"law", law}};
  if (beta.given()) model.parameters.emplace_back("beta", shortest_text(stress.beta));
  return model;
}

}  // namespace

CatalogEntry elasticity_entry() {
  return {"elasticity", "elastic waves in a layered body", 3, {"law", "beta"}, make_elasticity};
}

}  // namespace sharpwave
