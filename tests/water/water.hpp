// What the tests of shallow water share.
#pragma once

#include <random>

#include "support/problems.hpp"

namespace sharpwave::test {

/// A line with open ends, and as yet no water.
inline std::string water_on(const std::string& bed, double lower, double upper, int count,
                            double end) {
  return fmt::format(R"toml(
    equation = {{ name = "shallow_water" }}
    grid = {{ lower = [{}], upper = [{}], cells = [{}] }}
    material = {{ b = "{}" }}
    initial = {{ h = 0 }}
    boundary = {{ all = "extrapolate" }}
    time = {{ end = {} }})toml",
                     lower, upper, count, bed, end);
}

inline Values velocities(const Fields& q) {
  Values u = q.at("hu");
  for (std::size_t i = 0; i < u.size(); ++i) u[i] /= std::max(q.at("h")[i], 1e-150);
  return u;
}

/// Kinetic and potential, in 2D.
inline double energy_of_water(Solver& solver) {
  const HostField q = solver.state();
  double energy = 0;
  for_cells(q.block, [&](const Index3& cell) {
    const double h = q(0, cell);
    energy += (q(1, cell) * q(1, cell) + q(2, cell) * q(2, cell)) / std::max(2 * h, 1e-150) +
              9.81 * h * (h / 2 + solver.material()(0, cell));
  });
  return energy;
}

}  // namespace sharpwave::test
