// The equations that Sharpwave ships.
#pragma once

#include "problem/model.hpp"

namespace sharpwave {

const Catalog& built_in_equations();

/// Those whose kernels are in kernels/equations.
Catalog named_equations();
/// One model for each set of general kernels that they have.
std::vector<Model> built_in_models();

CatalogEntry advection_entry();
CatalogEntry burgers_entry();
CatalogEntry acoustics_entry();
CatalogEntry elasticity_entry();
CatalogEntry shallow_water_entry();
CatalogEntry euler_entry();
CatalogEntry custom_entry();
CatalogEntry clawpack_entry();

}  // namespace sharpwave
