// The boundary values that the stages of a Runge-Kutta step expect.
//
// A stage is only a first-order guess at the state of its time. Exact values beside it leave a
// kink, which costs the method its order (Carpenter, Gottlieb, Abarbanel and Don 1995). So a signal
// g gets what the method itself would make of it: g + Δt g' / 6 in the second stage, and so on.
#pragma once

#include <vector>

#include "time/integrator.hpp"
#include "time/seven_samples.hpp"

namespace sharpwave {

/// The samples are at each sixth of the step.
struct StageWeights {
  int sample;  // at the stage's own time
  Seven weights;
};

std::vector<StageWeights> stage_weights(const Integrator& integrator);

}  // namespace sharpwave
