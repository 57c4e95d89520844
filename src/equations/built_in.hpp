// The models of the equations in kernels/equations, with the C++ that makes each in a module.
#pragma once

#include "problem/model.hpp"

namespace sharpwave {

Model advection_model(int dimension);
Model burgers_model(int dimension);
Model acoustics_model(int dimension);
Model elasticity_model(int dimension, bool is_exponential, double beta);
/// `solver` is as a problem file names it.
Model shallow_water_model(int dimension, double gravity, bool radial, bool has_friction,
                          const std::string& solver);
Model euler_model(int dimension, double gamma, const std::string& solver, bool has_potential);

inline const Names euler_solver_names{"roe", "hlle", "hllc"};  // in the order of EulerSolver

}  // namespace sharpwave
