// The semi-discrete scheme on a short line of cells, for a Riemann solver that takes rows of
// states and whose sizes are known only at run time. The fused kernel can do neither.
#pragma once

#include "clawpack/routine.hpp"
#include "kernels/reconstruction/weno5.hpp"

namespace sharpwave {

class Pencil {
 public:
  static constexpr int ghosts = Weno5::reach;
  /// Each cell, and one more at each end, gives the routine two states.
  static constexpr int max_cells = Routine::max_states / 2 - 2;

  Pencil(const Routine& routine, bool uses_wave_slopes)
      : routine_(routine), uses_wave_slopes_(uses_wave_slopes) {}

  /// The cell averages and materials, with `ghosts` cells at each end. The caller fills these.
  RiemannRow averages;

  void solve(int axis);

  /// A⁺Δq + AΔq + A⁻Δq of cell i, counted from the first that is no ghost.
  double fluctuation(int i, int variable) const;
  /// The speed for the CFL number at cell i: see Sweep::sound_share.
  double speed(int i, double sound_share) const;

 private:
  double& edge(int cell, bool upper, int variable) {
    return edges_.q[(2 * (cell + 1) + (upper ? 1 : 0)) * variables_ + variable];
  }
  void add_component_slopes(int cells);
  void add_wave_slopes(int axis, int cells);
  void divide_by_speeds();

  const Routine& routine_;
  bool uses_wave_slopes_;
  int variables_ = routine_.signature().variables;
  int waves_ = routine_.signature().waves;
  /// The lower and upper edge of each cell in turn, so that the problems between them alternate:
  /// inside a cell, for its total fluctuation, and at a face.
  RiemannRow edges_;
};

}  // namespace sharpwave
