#include "boundary/plane_wave.hpp"

namespace sharpwave {
namespace {

constexpr int middle_sample = signal_samples / 2;

}  // namespace

std::vector<LayerWeights> layer_weights(int ghosts) {
  std::vector<LayerWeights> layers(ghosts, LayerWeights{});
  const double width = 1.0 * middle_sample / ghosts;  // of a cell, in samples
  for (int layer = 0; layer < ghosts; ++layer) {
    for (int k = 0; k < signal_samples; ++k) {
      const Seven polynomial = lagrange_polynomial(k, -middle_sample);
      for (int n = 0; n < signal_samples; ++n) {
        const double mean =
            std::pow(width, n) * (std::pow(layer + 1, n + 1) - std::pow(layer, n + 1)) / (n + 1);
        (n % 2 == 0 ? layers[layer].even : layers[layer].odd)[k] += polynomial[n] * mean;
      }
    }
  }
  return layers;
}

PlaneWave plane_wave_at(const Problem& problem, const SideRule& rule, const GhostSide& side,
                        const HostField& material, const Index3& foot) {
  const Grid& grid = problem.grid;
  PlaneWave wave = problem.model.rules.plane_wave(problem, rule, side, material, foot);
  double speed = wave.speed;
  if (problem.has_capacity) speed /= material(problem.capacity_component(), foot);
  // A wave that hardly moves during the run would come from long after its end.
  const double distance = material.layout.ghosts * grid.spacing(side.axis);
  if (speed * problem.time.end > distance / middle_sample)
    wave.lag = distance / speed / middle_sample;
  return wave;
}

}  // namespace sharpwave
