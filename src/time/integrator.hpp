// Time integrators, as tables of stages for the stage kernel (see kernels/launch/stage.hpp).
#pragma once

#include <vector>

#include "problem/model.hpp"

namespace sharpwave {

/// The copies of the state. `start` is never written, so a rejected step leaves no trace.
enum class Register { start, a, b, saved };
constexpr int register_count = 4;

struct StageRule {
  Register from;
  Register to;
  double time;  // of `from`, as a fraction of the step
  double step;  // of the stage's Euler step, likewise
  double euler_weight = 1;
  double saved_weight = 0;
  int axis = 0;
  double material_time = time;  // differs only in a sweep, which is centred in time
  double own_gain = 1;          // see Sweep
  double earlier_gain = 0;
  double source_lead = 0;  // as a sweep begins, how much longer the source has acted than its axis
};

using Integrator = std::vector<StageRule>;

Integrator make_integrator(const Scheme& scheme, int dimension, bool has_source);

}  // namespace sharpwave
