// Makes the fields of kernels/face_velocity.hpp.
#pragma once

#include "problem/problem.hpp"
#include "solver/host_field.hpp"

namespace sharpwave {

/// How many components the material has on the device, these fields included.
int stored_materials(const Problem& problem);

/// From the formulas, each face takes the mean of the normal velocity over it. Data give no more
/// than cell values, so there it takes the mean of its two cells: the ghost cells must be filled.
void make_face_velocities(const Problem& problem, const HostField& material);

}  // namespace sharpwave
