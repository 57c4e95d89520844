// The sides of shallow water on the host. kernels/equations/water/open_water.hpp fills their cells.
#pragma once

#include "problem/family.hpp"

namespace sharpwave {

void add_water_sides(FamilyRules& rules, double gravity, bool has_friction);

}  // namespace sharpwave
