#include "equations/catalog.hpp"

#include "equations/built_in.hpp"

namespace sharpwave {

Catalog named_equations() {
  return {advection_entry(),  burgers_entry(),       acoustics_entry(),
          elasticity_entry(), shallow_water_entry(), euler_entry()};
}

std::vector<Model> built_in_models() {
  std::vector<Model> models;
  for (int dimension = 3; dimension > 0; --dimension) {  // the slowest to compile come first
    for (const CatalogEntry& entry : named_equations()) {
      EquationContext context;
      context.grid.dimension = dimension;
      if (dimension <= entry.max_dimension) models.push_back(entry.make(context));
    }
    if (dimension <= 2) models.push_back(shallow_water_model(dimension, 1, false, false, "fwave"));
  }
  return models;
}

const Catalog& built_in_equations() {
  static const Catalog catalog = [] {
    Catalog entries = named_equations();
    entries.insert(entries.end(), {custom_entry(), clawpack_entry()});
    return entries;
  }();
  return catalog;
}

}  // namespace sharpwave
