// What the tests of varying media share.
#pragma once

#include <random>

#include "support/problems.hpp"

namespace sharpwave::test {

/// One of the files in cases/.
inline Problem media_case(const std::string& name, const Names& overrides = {}) {
  return read_problem(source_path("tests/media/cases/" + name + ".toml"), built_in_equations(),
                      overrides);
}

/// The default at every order, and in the classic scheme.
inline const Names stable_schemes{"scheme={order=5}", "scheme={order=7}", "scheme={order=9}",
                                  "scheme={method='classic'}"};

/// Twice the energy of acoustics or of linear elasticity, over the volume of a cell.
inline double sound_energy(Solver& solver) {
  const HostField q = solver.state();
  const HostField& m = solver.material();
  const bool is_elastic = solver.problem().model.name == "elasticity";
  double energy = 0;
  for_cells(q.block, [&](const Index3& cell) {
    const double rho = m(0, cell);
    energy += std::pow(q(0, cell), 2) * (is_elastic ? m(1, cell) : std::pow(m(1, cell), -2) / rho);
    for (int v = 1; v < q.layout.components; ++v)
      energy += std::pow(q(v, cell), 2) * (is_elastic ? 1 / rho : rho);
  });
  return energy;
}

/// Seeded numbers that are the same with every standard library.
class Dice {
 public:
  explicit Dice(int seed) : engine_(seed) {}
  double between(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
  }
  int below(int count) { return static_cast<int>(between(0, count)); }

 private:
  std::mt19937_64 engine_;
};

/// A closed unit box that holds a pulse, in a random medium: cells of random materials, two
/// materials in layers or checks, or round inclusions that cut the cells. Impedances differ by up
/// to 1e6 and speeds by up to 20.
inline Problem random_medium(int seed, const std::string& equation, int dimension,
                             const Names& overrides = {}) {
  Dice dice(seed);
  const int n = std::array{96, 20, 10}[dimension - 1];
  const int width = 1 + dice.below(1 + dice.below(n / 3));
  Names blocks;
  Names to_pulse;
  Names to_inclusion;
  for (int axis = 0; axis < dimension; ++axis) {
    const char* x = axis_names[axis];
    blocks.push_back(fmt::format("{} * floor({} * {} / {})", 2 * dice.below(500) + 1, x, n, width));
    to_pulse.push_back(fmt::format("({} - {})^2", x, dice.between(0.2, 0.8)));
    to_inclusion.push_back(fmt::format("(mod({}, 0.5) - {})^2", x, dice.between(0.2, 0.3)));
  }
  const Names shares{"mod(1e4 * sin(block), 1)", "mod(block, 2)",
                     fmt::format("{} < {}", join(to_inclusion, " + "), dice.between(0.002, 0.04))};
  const int kind = seed % 3;
  const double contrast = seed % 2 == 0 ? 1e6 : std::pow(10, dice.between(0, 3));
  const bool is_elastic = equation == "elasticity";
  const auto list = [&](int value) { return join(Names(dimension, std::to_string(value))); };
  std::string text = fmt::format("equation.name = '{}'\ntime.end = 1e3\n", equation);
  text += fmt::format("grid = {{ lower = [{}], upper = [{}], cells = [{}] }}\n", list(0), list(1),
                      list(n));
  text += fmt::format("boundary.all = '{}'\n", dice.below(2) == 0 ? "wall" : "periodic");
  text += fmt::format("define.block = '{}'\n", join(blocks, " + "));
  text += fmt::format("define.share = '{}'\n", shares[kind]);
  text += fmt::format("define.impedance = '{}^share'\n", dice.below(2) ? contrast : 1 / contrast);
  text += fmt::format("define.speed = '{}^({})'\n", std::pow(20, dice.between(-1, 1)),
                      kind == 0 ? "mod(1e4 * cos(block), 1)" : "share");
  text += fmt::format("define.pulse = 'exp(-{} * ({}))'\n", dice.between(10, 200),
                      join(to_pulse, " + "));
  text += is_elastic ? "material.K = 'impedance * speed'\ninitial.strain = 'pulse / K'\n"
                     : "material.c = 'speed'\ninitial.p = 'pulse'\n";
  text += "material.rho = 'impedance / speed'\n";
  // Set-up would take most of the time, and only inclusions have mixed cells.
  text += kind == 2 && dimension < 3 ? "" : "material.sampling = 'center'\n";
  return make_problem(text + "initial.sampling = 'center'\n", overrides);
}

}  // namespace sharpwave::test
