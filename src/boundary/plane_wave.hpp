// The ghost cells of a linear equation, from a signal g(t) at the side.
//
// At a distance d outside, the incoming wave is g(t + d / c), and the outgoing one g(t - d / c).
// Their means over a ghost cell come from seven samples of g around t.
#pragma once

#include <vector>

#include "boundary/side_rule.hpp"
#include "grid/host_field.hpp"
#include "time/seven_samples.hpp"

namespace sharpwave {

/// For one layer: the weights of half the sum of those two means, and of half their difference.
struct LayerWeights {
  Seven even, odd;
};

std::vector<LayerWeights> layer_weights(int ghosts);

struct PlaneWave {
  double speed = 0;     // inwards, but for a capacity; 0 if no plane wave enters
  double coupling = 1;  // its compression, over its motion
  double lag = 0;       // from one sample to the next
};

/// At the cell `foot` of a side.
PlaneWave plane_wave_at(const Problem& problem, const SideRule& rule, const GhostSide& side,
                        const HostField& material, const Index3& foot);

}  // namespace sharpwave
