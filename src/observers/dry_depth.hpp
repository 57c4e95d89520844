// The depth up to which a cell counts as dry.
#pragma once

#include <cmath>

#include "problem/problem.hpp"

namespace sharpwave {

/// By default a share of the depth whose waves would be as fast as the fastest. Every rank knows
/// that without a further reduction, and it has no scale of its own.
inline double dry_depth(const Problem& problem, double wave_rate) {
  if (problem.extremes.dry_depth) return *problem.extremes.dry_depth;
  double norm = 0;
  for (int axis = 0; axis < problem.grid.dimension; ++axis)
    norm += 1 / (problem.grid.spacing(axis) * problem.grid.spacing(axis));
  return 1e-5 * problem.model.rules.depth_for_speed(wave_rate / std::sqrt(norm));
}

}  // namespace sharpwave
