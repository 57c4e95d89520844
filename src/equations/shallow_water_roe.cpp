#include "equations/catalog.hpp"
#include "kernels/equations/shallow_water_solvers.hpp"
#include "solver/describe.hpp"

namespace sharpwave {

Model shallow_water_roe(int dimension, double gravity, bool radial, bool hlle) {
  return describe_in<ShallowWaterRoe, 2>(dimension, [&](auto& equation) {
    equation.gravity = gravity;
    equation.radial = radial;
    equation.uses_hlle = hlle;
  });
}

}  // namespace sharpwave
