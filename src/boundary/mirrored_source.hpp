// Whether a wall's plain mirror image is a solution under [source] too.
#pragma once

#include "problem/problem.hpp"

namespace sharpwave {

/// It is if the source does not vary along the axis, and a reflected state gets the reflected
/// source. So it is for damping, or for gravity at an upright wall.
bool source_is_mirrored(const Problem& problem, int axis);

}  // namespace sharpwave
