// Adds one step to the time integrals of some fields and of their squares, by the trapezoidal rule.
#pragma once

#include "kernels/grid/field.hpp"

namespace sharpwave {

struct Averaging {
  Field before, after, material;
  /// Components 2n and 2n + 1 belong to the n-th chosen field.
  Field integrals;
  /// Bit f is set if field f is chosen. The variables come first, then the derived fields.
  unsigned chosen;
  double dt;

  /// Adds field f of a cell, if it is chosen, at `component`, which then moves on.
  SHARPWAVE_INLINE void add(int f, int& component, const Index3& cell, double old_value,
                            double new_value) const {
    if ((chosen >> f & 1U) == 0) return;
    *integrals.at(component++, cell) += 0.5 * dt * (old_value + new_value);
    *integrals.at(component++, cell) += 0.5 * dt * (square(old_value) + square(new_value));
  }
};

template <class Eq>
struct AverageKernel {
  static constexpr int count = num_variables<Eq> + num_derived<Eq>;
  Eq equation;
  Averaging job;

  SHARPWAVE_INLINE Vec<double, count> fields(const Field& q, const Index3& cell) const {
    auto state = load_state<Eq, double>(q, job.material, cell);
    Vec<double, count> values{};
    for (int v = 0; v < num_variables<Eq>; ++v) values[v] = state.q[v];
    if constexpr (num_derived<Eq> != 0) {
      auto derived = equation.derived(state);
      for (int d = 0; d < num_derived<Eq>; ++d) values[num_variables<Eq> + d] = derived[d];
    }
    return values;
  }

  SHARPWAVE_INLINE void operator()(Offset n) const {
    const Index3 cell = job.before.layout.interior().cell(n);
    auto before = fields(job.before, cell);
    auto after = fields(job.after, cell);
    int component = 0;
    SHARPWAVE_UNROLL
    for (int f = 0; f < count; ++f) job.add(f, component, cell, before[f], after[f]);
  }
};

}  // namespace sharpwave
