// The shipped problems that have their own equation, a source or a changing medium.
#include "support/studies.hpp"

namespace sharpwave::test {
namespace {

using ExperimentOwnEquation = StudyTest;

TEST_F(ExperimentOwnEquation, BuckleyLeverettConvergesToTheEntropySolution) {
  const Values found = errors("buckley_leverett", on({"100", "1600"}), "q", l1);
  EXPECT_GT(std::log2(found.at(0) / found.at(1)) / 4, 0.8);
  EXPECT_LT(found.at(1), 4e-4);
}

/// Osher's formula (1984) for the Riemann problem of q_t + f(q)_x = 0, at s = x / t.
double osher(double (*f)(double), double left, double right, double s) {
  const double sign = left < right ? 1 : -1;
  double best = left;
  for (int n = 1; n <= 20'000; ++n) {
    const double q = left + (right - left) * n / 20'000;
    if (sign * (f(q) - s * q) < sign * (f(best) - s * best)) best = q;
  }
  return best;
}

// Far from the others, each part of the circle's edge is such a Riemann problem.
TEST_F(ExperimentOwnEquation, KppConvergesToOshersSolutionAlongEachAxis) {
  for (const int axis : {0, 1}) {
    const auto error = [&](int n) {
      const Values q = solve(shipped_problem(
          "kpp",
          {fmt::format("grid={{lower=[-3, -3], upper=[3, 3], cells=[{}, {}]}}", axis == 0 ? n : 1,
                       axis == 0 ? 1 : n),
           fmt::format("initial.q=abs({}) < 1.5 ? 3.5 * pi : 0.25 * pi", axis_names[axis])}))["q"];
      double (*flux)(double) = axis == 0 ? ::sin : ::cos;
      Values exact;
      for (int i = 0; i < n; ++i) {
        const double x = -3 + 6 * (i + 0.5) / n;
        exact.push_back(x < 0 ? osher(flux, M_PI / 4, 3.5 * M_PI, x + 1.5)
                              : osher(flux, 3.5 * M_PI, M_PI / 4, x - 1.5));
      }
      return mean_difference(q, exact);
    };
    EXPECT_LT(error(1600), 0.2 * error(200)) << axis;
  }
}

/// ρ, u, v, B_y and p, for γ = 2 and B_x = 0.75.
using Plasma = std::array<double, 5>;

/// Follows a fast simple wave, which runs in a direction of ±1, to another density.
Plasma across_fast_wave(Plasma state, double direction, double density) {
  const int steps = 100'000;
  const double step = (density - state[0]) / steps;
  for (int n = 0; n < steps; ++n) {
    const auto [rho, u, v, b, p] = state;
    const double all = 2 * p + 0.5625 + b * b;
    const double c = direction * std::sqrt((all + std::sqrt(all * all - 4.5 * p)) / (2 * rho));
    const double db = b * c * c / (rho * c * c - 0.5625);
    const Plasma slope{1, c / rho, -0.75 * db / (rho * c), db, 2 * p / rho};
    for (int k = 0; k < 5; ++k) state[k] += step * slope[k];
  }
  return state;
}

TEST_F(ExperimentOwnEquation, BrioWuHasExactFastWavesAContactAndASlowShock) {
  Fields q = solve(shipped_problem("brio_wu", {cells(3200)}));
  const auto plateau = [&](double from, double to) {
    const auto mean = [&](const char* name) {
      const Values part(q[name].begin() + std::lround(3200 * (from + 0.5)),
                        q[name].begin() + std::lround(3200 * (to + 0.5)));
      return sum(part) / static_cast<double>(part.size());
    };
    const double rho = mean("rho");
    const double u = mean("mx") / rho;
    const double v = mean("my") / rho;
    const double b = mean("By");
    return Plasma{rho, u, v, b, mean("E") - (rho * (u * u + v * v) + 0.5625 + b * b) / 2};
  };
  const Plasma behind_left = plateau(-0.075, -0.04);
  const Plasma dense = plateau(0, 0.05);
  const Plasma light = plateau(0.07, 0.13);
  const Plasma behind_right = plateau(0.17, 0.3);
  const Plasma from_left = across_fast_wave({1, 0, 0, 1, 1}, -1, behind_left[0]);
  const Plasma from_right = across_fast_wave({0.125, 0, 0, -1, 0.1}, 1, behind_right[0]);
  for (int k = 1; k < 5; ++k) {
    EXPECT_NEAR(behind_left[k], from_left[k], 2e-3) << k;
    EXPECT_NEAR(behind_right[k], from_right[k], 2e-3) << k;
    EXPECT_NEAR(dense[k], light[k], 2e-3) << k;
  }
  EXPECT_GT(dense[0], 2.5 * light[0]);

  // Rankine and Hugoniot's conditions for both momenta and the field, at the speed that mass gives.
  const double speed =
      (light[0] * light[1] - behind_right[0] * behind_right[1]) / (light[0] - behind_right[0]);
  const auto fluxes = [&](const Plasma& state) {
    const auto [rho, u, v, b, p] = state;
    return Values{rho * (u - speed) * u + p + b * b / 2, rho * (u - speed) * v - 0.75 * b,
                  b * (u - speed) - 0.75 * v};
  };
  EXPECT_LT(max_difference(fluxes(light), fluxes(behind_right)), 2e-3);
}

// Between walls, a density e^y is unstable at the rate N k / √(k² + π² + 1/4) (Rayleigh 1883).
// Compression adds g² / c² to N² = g. At a wall the mirrored pressure has a kink, on which the
// weights of `characteristic` flutter by O(Δy): far more than this mode, which must stay linear.
TEST_F(ExperimentOwnEquation, RayleighTaylorGrowsAtRayleighsRate) {
  Solver solver(
      shipped_problem("rayleigh_taylor", {"grid.cells=[12, 48]", "time.end=16", form("component"),
                                          "initial={rho='exp(y)', p='10 - g * exp(y)', v='1e-7 * "
                                          "cos(6 * pi * x) * sin(pi * y) * exp(-y / 2)'}"}));
  const auto mode_at = [&](double time) {
    solver.advance_to(time);
    const Values momentum = solver.values("rho_v");
    double amplitude = 0;
    for (int row = 0; row < 48; ++row) {
      const double y = (row + 0.5) / 48;
      amplitude +=
          (momentum[12 * row] - momentum[12 * row + 11]) * std::sin(M_PI * y) * std::exp(-y / 2);
    }
    return amplitude;
  };
  const double early = mode_at(10);
  const double k = 6 * M_PI;
  const double rate = std::sqrt(0.1 + 0.01 * 1.65 / 14) * k / std::sqrt(k * k + M_PI * M_PI + 0.25);
  EXPECT_NEAR(std::log(mode_at(16) / early) / 6, rate, 0.01 * rate);
}

TEST_F(ExperimentOwnEquation, RayleighTaylorTurnsPotentialEnergyIntoMotion) {
  Solver solver(shipped_problem("rayleigh_taylor", {"grid.cells=[12, 72]"}));
  const auto potential = [&] {
    const Values rho = solver.values("rho");
    double total = 0;
    for (int row = 0; row < 72; ++row) {
      for (int i = 0; i < 12; ++i) total += 0.1 * rho[12 * row + i] * (row + 0.5) / 72;
    }
    return total;
  };
  const double high = potential();
  const double energy = sum(solver.values("energy"));
  solver.advance_to(6);
  const double released = high - potential();
  EXPECT_GT(released, 0.005 * high);
  EXPECT_NEAR(sum(solver.values("energy")) - energy, released, 0.05 * released);
}

TEST_F(ExperimentOwnEquation, AStudyRefinesTheStepThatASourceSets) {
  const Names decay{"source.q=-40 * q", "time.end=0.1", "material.u=0",
                    "exact.q=exp(-40 * t) * sin(2 * pi * x)", cells(20)};
  const Values found = errors("advected_sine", on({"20", "40"}, decay), "q", l1);
  EXPECT_NEAR(std::log2(found.at(0) / found.at(1)), 4, 0.5);
}

TEST_F(ExperimentOwnEquation, TheSofteningMediumKeepsTheOrder) {
  const Values found = errors("softening_medium", on({"40", "80"}), "momentum", l1);
  EXPECT_GT(std::log2(found.at(0) / found.at(1)), 4);
  EXPECT_LT(found.at(1), 1e-6);
}

}  // namespace
}  // namespace sharpwave::test
