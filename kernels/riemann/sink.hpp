// A sink takes no more than a cell has.
#pragma once

#include "kernels/riemann/equation.hpp"

namespace sharpwave {

/// `cell` is the result of an Euler step, to which a source has added `gain`. Where that is not
/// admissible, this gives back as much as it takes of what the source has removed from the scalars.
template <class Real, int N, class Eq, class Cell>
SHARPWAVE_INLINE void keep_admissible_against(const Vec<Real, N>& gain,
                                              [[maybe_unused]] const Eq& equation, Cell& cell) {
  if constexpr (HasAdmissible<Eq>) {
    // A state at the very edge would be lost to the round-off of the next stage.
    constexpr auto margin = by_precision<Real>(1e-10, 1e-5);
    auto taken = zeros<Real, N>();
    Cell trial = cell;
    SHARPWAVE_UNROLL
    for (int v = 0; v < N; ++v) {
      const int component = v - Eq::vector_variable;
      if (Eq::vector_variable >= 0 && component >= 0 && component < Eq::dimension) continue;
      taken[v] = max(-gain[v], 0.0);
      trial.q[v] = select(gain[v] < 0.0, cell.q[v] - margin * abs(cell.q[v]), cell.q[v]);
    }
    auto is_enough = equation.admissible(trial);
    if (!SHARPWAVE_RARELY(!all(is_enough))) return;

    Real returned(1.0);
    Real step(0.5);
    SHARPWAVE_DO_NOT_UNROLL
    for (int n = 0; n < 24; ++n, step = 0.5 * step) {
      auto suffices =
          equation.admissible(Cell{mul_add(returned - step, taken, trial.q), cell.material});
      returned = select(suffices, returned - step, returned);
    }
    cell.q = select(is_enough, cell.q, mul_add(returned, taken, cell.q));
  }
}

}  // namespace sharpwave
