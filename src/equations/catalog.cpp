#include "equations/catalog.hpp"

namespace sharpwave {

const Catalog& built_in_equations() {
  static const Catalog catalog{advection_entry(),  burgers_entry(),       acoustics_entry(),
                               elasticity_entry(), shallow_water_entry(), euler_entry(),
                               clawpack_entry()};
  return catalog;
}

}  // namespace sharpwave
