#include "boundary/plane_wave.hpp"

namespace sharpwave {
namespace {

constexpr int middle_sample = signal_samples / 2;

/// Whether the cells that a mirror shows are much like the first.
bool is_one_medium(const GhostSide& side, const HostField& material, const Index3& foot) {
  Index3 cell = foot;
  for (int layer = 1; layer < material.layout.ghosts; ++layer) {
    cell[side.axis] += side.upper ? -1 : 1;
    for (int m = 0; m < material.layout.components; ++m) {
      const double ratio = material(m, cell) / material(m, foot);
      if (ratio > 1.5 || 1.5 * ratio < 1) return false;
    }
  }
  return true;
}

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
  const double inward = side.upper ? -1 : 1;
  const Medium medium = problem.model.medium;
  PlaneWave wave;
  double speed = 0;
  if (medium == Medium::tracer) {
    speed = inward * material(side.axis, foot);
    for (int axis = 0; axis < grid.dimension; ++axis) {
      // A flow that grazes the side comes from too far along it.
      if (std::abs(material(axis, foot)) / grid.spacing(axis) >
          16 * speed / grid.spacing(side.axis))
        return wave;
    }
  } else {
    if (reflects(rule.kind) && !is_one_medium(side, material, foot)) return wave;
    const double rho = material(0, foot);
    speed = medium == Medium::sound ? material(1, foot) : std::sqrt(material(1, foot) / rho);
    const bool is_of_strain = medium == Medium::linear_solid && !reflects(rule.kind);
    wave.coupling = is_of_strain ? -inward / (rho * speed) : inward * rho * speed;
  }
  if (problem.has_capacity) speed /= material(problem.capacity_component(), foot);
  // A wave that hardly moves during the run would come from long after its end.
  const double distance = material.layout.ghosts * grid.spacing(side.axis);
  if (speed * problem.time.end > distance / middle_sample)
    wave.lag = distance / speed / middle_sample;
  return wave;
}

}  // namespace sharpwave
