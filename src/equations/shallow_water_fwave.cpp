#include "equations/catalog.hpp"
#include "kernels/equations/shallow_water_solvers.hpp"
#include "solver/describe.hpp"

namespace sharpwave {

Model shallow_water_fwave(int dimension, double gravity, bool radial) {
  return describe_in<ShallowWaterFWave, 2>(dimension, [&](auto& equation) {
    equation.gravity = gravity;
    equation.radial = radial;
  });
}

}  // namespace sharpwave
