// The Euler equations' kernels are large, so each dimension has a source file of its own.
#pragma once

#include "kernels/equations/euler_solver.hpp"
#include "problem/model.hpp"

namespace sharpwave {

Model euler_1d(double gamma, EulerSolver solver);
Model euler_2d(double gamma, EulerSolver solver);
Model euler_3d(double gamma, EulerSolver solver);

}  // namespace sharpwave
