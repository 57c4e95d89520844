#include "equations/euler.hpp"
#include "kernels/equations/euler.hpp"
#include "solver/describe.hpp"

namespace sharpwave {

Model euler_1d(double gamma, EulerSolver solver) { return describe(Euler<1>{{}, gamma, solver}); }

}  // namespace sharpwave
