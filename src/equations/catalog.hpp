// The equations that Sharpwave ships.
#pragma once

#include "problem/model.hpp"

namespace sharpwave {

const Catalog& built_in_equations();

// Each is defined in a source file of its own, with its kernels.
CatalogEntry advection_entry();
CatalogEntry burgers_entry();
CatalogEntry acoustics_entry();
CatalogEntry elasticity_entry();
CatalogEntry shallow_water_entry();
CatalogEntry euler_entry();
CatalogEntry clawpack_entry();

Model shallow_water_roe(int dimension, double gravity, bool radial, bool hlle);
Model shallow_water_fwave(int dimension, double gravity, bool radial);

}  // namespace sharpwave
