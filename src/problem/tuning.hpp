// The choices in a stage kernel that change its speed, and no bit of its results.
#pragma once

namespace sharpwave {

/// See kernels/launch/shapes.hpp. All zeros are the usual choices.
struct Tuning {
  // If `strip` is set, these three take a kernel of their own.
  int strip = 0;  // a tile's cells along x, and on a GPU a team's threads
  int registers = 0;
  int shared_doubles = 0;
  int rows = 0;  // of a tile in 3D; on a GPU also its planes

  bool is_usual() const { return strip == 0 && rows == 0; }
};

}  // namespace sharpwave
