// The equations that Sharpwave ships.
#pragma once

#include "problem/model.hpp"

namespace sharpwave {

const Catalog& built_in_equations();

/// Those whose kernels are in kernels/equations.
Catalog named_equations();
/// One model for each set of general kernels that they have.
std::vector<Model> built_in_models();

CatalogEntry custom_entry();
CatalogEntry clawpack_entry();

}  // namespace sharpwave
