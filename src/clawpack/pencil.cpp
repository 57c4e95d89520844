#include "clawpack/pencil.hpp"

#include <algorithm>
#include <numeric>

namespace sharpwave {

void Pencil::solve(int axis) {
  const int cells = static_cast<int>(averages.q.size()) / variables_ - 2 * ghosts;
  const int materials = routine_.signature().materials;
  edges_.q.clear();
  edges_.aux.clear();
  for (int state = 0; state < 2 * (cells + 2); ++state) {
    const int cell = state / 2 - 1 + ghosts;
    std::copy_n(averages.q.begin() + cell * variables_, variables_, std::back_inserter(edges_.q));
    std::copy_n(averages.aux.begin() + cell * materials, materials, std::back_inserter(edges_.aux));
  }
  if (uses_wave_slopes_) {
    add_wave_slopes(axis, cells);
  } else {
    add_component_slopes(cells);
  }
  routine_.solve(axis, edges_);
}

void Pencil::add_component_slopes(int cells) {
  for (int cell = -1; cell <= cells; ++cell) {
    for (int v = 0; v < variables_; ++v) {
      const double* q = &averages.q[(cell + ghosts) * variables_ + v];
      Vec<double, 4> jumps{};
      for (int k = 0; k < 4; ++k) jumps[k] = q[(k - 1) * variables_] - q[(k - 2) * variables_];
      const auto values = Weno5().of_cell(*q, jumps);
      edge(cell, false, v) = values.lower;
      edge(cell, true, v) = values.upper;
    }
  }
}

/// W = Z / s, brought to zero for a wave at rest.
void Pencil::divide_by_speeds() {
  for (std::size_t first = 0; first < averages.speeds.size(); first += waves_) {
    double fastest = 0;
    for (int p = 0; p < waves_; ++p) fastest = max(fastest, abs(averages.speeds[first + p]));
    for (std::size_t p = first; p < first + waves_; ++p) {
      const double s = averages.speeds[p];
      const double slowness = s / max(max(square(s), square(1e-6 * fastest)), tiny);
      for (int v = 0; v < variables_; ++v) averages.waves[p * variables_ + v] *= slowness;
    }
  }
}

void Pencil::add_wave_slopes(int axis, int cells) {
  routine_.solve(axis, averages);
  if (routine_.signature().has_f_waves) divide_by_speeds();
  for (int face = 0; face <= cells; ++face) {
    for (int p = 0; p < waves_; ++p) {
      const auto wave = [&](int k) {
        return &averages.waves[((face + ghosts + k) * waves_ + p) * variables_];
      };
      const auto product = [&](int k) {
        return std::inner_product(wave(0), wave(0) + variables_, wave(k), 0.0);
      };
      const double inverse_length = 1 / max(sqrt(product(0)), tiny);
      Vec<double, 5> strengths{};
      for (int k = -2; k <= 2; ++k) strengths[k + 2] = product(k) * inverse_length;
      const auto increments = Weno5().of_face(strengths);
      for (int v = 0; v < variables_; ++v) {
        edge(face - 1, true, v) += increments.forward * inverse_length * wave(0)[v];
        edge(face, false, v) -= increments.backward * inverse_length * wave(0)[v];
      }
    }
  }
}

double Pencil::fluctuation(int i, int variable) const {
  const int lower_face = 2 * (i + 1) * variables_ + variable;
  const int inside = lower_face + variables_;
  const int upper_face = inside + variables_;
  return edges_.right_going[lower_face] + (edges_.left_going[inside] + edges_.right_going[inside]) +
         edges_.left_going[upper_face];
}

double Pencil::speed(int i, double sound_share) const {
  double largest = 0;
  for (const int face : {2 * (i + 1), 2 * (i + 2)}) {
    const auto speeds = edges_.speeds.begin() + face * waves_;
    const auto [slowest, fastest] = std::minmax_element(speeds, speeds + waves_);
    largest = max(largest, 0.5 * (abs(*slowest + *fastest) + sound_share * (*fastest - *slowest)));
  }
  return largest;
}

}  // namespace sharpwave
