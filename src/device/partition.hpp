// The division of the grid among ranks.
#pragma once

#include <array>
#include <vector>

#include "problem/problem.hpp"

namespace sharpwave {

constexpr int no_neighbour = -1;
using Neighbours = std::array<int, max_sides>;

/// A Cartesian array of blocks, whose sizes along an axis differ by at most one cell.
class Partition {
 public:
  /// Chooses the array with the smallest halos, or refuses if there are too many ranks.
  Partition(const Problem& problem, int ranks, int rank);

  const Index3& counts() const { return counts_; }
  Box block() const;

  /// The rank beyond each side of the block. A block that is its own neighbour has none.
  Neighbours neighbours(const Boundaries& boundaries) const;

 private:
  Index3 cells_;
  Index3 counts_{};
  Index3 place_{};
};

/// The cells of a block that need no halo, and the rest. Either may be empty.
struct Regions {
  std::vector<Box> inner;
  std::vector<Box> rim;
};

Regions split_by_halo(const Layout& layout, const Neighbours& neighbours);

}  // namespace sharpwave
