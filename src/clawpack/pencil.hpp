// The schemes on a short line of cells, for a Riemann solver that takes rows of states and whose
// sizes are known only at run time. The fused kernel can do neither.
#pragma once

#include "clawpack/routine.hpp"
#include "kernels/launch/stage.hpp"
#include "problem/scheme.hpp"

namespace sharpwave {

/// Lines of numbers along a pencil, so that packs run over cells or faces; face i lies below cell
/// i. Both ends have room for ghost cells, and for a pack that overshoots.
class Lines {
 public:
  static constexpr Offset length = padded(RiemannRow::max_states) + 3 * max_lanes;

  explicit Lines(int count) : values_(count * length) {}
  double* operator[](int line) { return values_.data() + line * length + max_lanes; }

 private:
  std::vector<double> values_;
};

class Pencil {
 public:
  Pencil(const Routine& routine, const Scheme& scheme) : routine_(routine), scheme_(scheme) {}

  /// The most cells for which no row is too long.
  static int max_cells(const Scheme& scheme);

  /// Solves for the cells from `first` on. Then `residual` and `speed` hold what this axis does to
  /// them.
  std::optional<Failure> solve(const Stage& stage, int axis, const Index3& first, int cells);

  /// A⁺Δq + A⁻Δq and the scheme's term of higher order, for each cell.
  const double* residual(int variable) { return residual_[variable]; }
  /// The speed for the CFL number, for each cell: see Sweep::sound_share.
  const double* speed() { return speed_[0]; }

 private:
  void gather(const Stage& stage, const Index3& first);
  std::optional<Failure> solve_between_averages();
  std::optional<Failure> solve_between_edges();
  void divide_by_speeds();
  void add_component_slopes();
  void add_wave_slopes(int family);
  void add_corrections(int family, double dt_dx, bool has_capacity);
  template <int Stride>
  void find_speeds(int first_problem, double sound_share);
  std::optional<Failure> solve_weno(double sound_share);
  std::optional<Failure> solve_classic(double dt_dx, bool has_capacity);

  double* wave(int family, int variable) { return waves_[family * variables_ + variable]; }

  const Routine& routine_;
  const Scheme scheme_;
  const int variables_ = routine_.sizes.variables;
  const int families_ = routine_.sizes.waves;
  const int materials_ = routine_.sizes.materials;
  const int ghosts_ = scheme_.ghosts();
  int axis_ = 0;
  int cells_ = 0;
  RiemannRow row_{routine_.sizes};
  Lines q_{variables_};
  Lines material_{materials_ + 1};  // and the capacity
  Lines waves_{families_ * variables_};
  Lines speeds_{families_};
  Lines lower_{variables_};  // the values at the edges of each cell
  Lines upper_{variables_};
  Lines corrections_{variables_};
  Lines residual_{variables_};
  Lines speed_{1};
};

}  // namespace sharpwave
