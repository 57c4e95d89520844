#include "equations/euler.hpp"
#include "kernels/equations/euler.hpp"
#include "solver/describe.hpp"

namespace sharpwave {

Model euler_2d(double gamma, EulerSolver solver) { return describe(Euler<2>{{}, gamma, solver}); }

}  // namespace sharpwave
