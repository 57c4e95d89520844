// Where output may not interpolate across: the ends of the domain, and jumps in the material.
#pragma once

#include <array>
#include <vector>

#include "grid/host_field.hpp"
#include "kernels/grid/subcell.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

using Periodicity = std::array<bool, 3>;
Periodicity periodicity_of(const Boundaries& boundaries);

class Interfaces {
 public:
  /// All ranks make one alike. A material that moves counts as having none.
  Interfaces(const Problem& problem, const HostField& material);

  bool may_exist() const { return !floors_.empty(); }

  /// Whether the material jumps between two cells. It is judged against the line of cells from
  /// `first` to `last`, at most seven, of which `cell` and the next along the axis are two.
  bool follows(const HostField& material, Index3 cell, int axis, int first, int last) const;

  /// Up to three cells, for which `material` needs its ghost cells.
  subcell::Reach reach(const HostField& material, const Index3& cell, int axis,
                       bool is_periodic) const;

 private:
  Index3 cells_;
  std::vector<double> floors_;  // for each material, the level below which it counts as zero
};

}  // namespace sharpwave
