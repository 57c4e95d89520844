// The flow through the faces of each cell, for advection: see kernels/grid/face_velocity.hpp.
#pragma once

#include "grid/host_field.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// The components of the material field, with those that have no name.
int stored_materials(const Problem& problem);

/// The widths over which a velocity is averaged on the faces normal to it.
Point face_widths(const FieldSource& source, const Grid& grid);

/// For the velocities that steady formulas give.
void make_face_velocities(const Problem& problem, const HostField& material);
/// Adds those from data, which need the material's ghost cells, and the split gains.
void finish_face_velocities(const Problem& problem, const HostField& material);

inline double smaller(double a, double b) { return std::min(a, b); }
inline double larger(double a, double b) { return std::max(a, b); }

/// From each axis's own gain. Only what the later sweeps take back counts, which is all unless the
/// flow has a divergence.
template <class Number>
std::array<Number, 3> split_gains(const std::array<Number, 3>& gain, Number zero) {
  const auto taken_back = [&](Number so_far, Number later_loss) {
    const Number least = smaller(later_loss, zero);
    const Number most = larger(later_loss, zero);
    return smaller(larger(so_far, least), most);
  };
  const Number after_x = taken_back(gain[0], -(gain[1] + gain[2]));
  const Number both = gain[0] + gain[1];
  return {after_x, taken_back(both, -gain[2]), zero};
}

}  // namespace sharpwave
