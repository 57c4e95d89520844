#include "equations/euler.hpp"
#include "kernels/equations/euler.hpp"
#include "solver/describe.hpp"

namespace sharpwave {

Model euler_3d(double gamma, EulerSolver solver) { return describe(Euler<3>{{}, gamma, solver}); }

}  // namespace sharpwave
