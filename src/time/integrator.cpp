#include "time/integrator.hpp"

namespace sharpwave {
namespace {
namespace rules {  // keeps these short names to itself

constexpr auto start = Register::start;
constexpr auto a = Register::a;
constexpr auto b = Register::b;
constexpr auto saved = Register::saved;

/// The low-storage SSPRK(10,4) of Ketcheson (2008): ten Euler steps of Δt/6, with a blend after
/// the fifth and the tenth. The second register of his form is a combination of the starting
/// state and the first blend, so the first blend is kept in its place, and each stage writes one
/// field.
Integrator ssprk104() {
  constexpr double sixth = 1.0 / 6;
  return {{start, a, 0, sixth},
          {a, b, 1 * sixth, sixth},
          {b, a, 2 * sixth, sixth},
          {a, b, 3 * sixth, sixth},
          {b, saved, 4 * sixth, sixth, 2.0 / 5},
          {saved, a, 2 * sixth, sixth},
          {a, b, 3 * sixth, sixth},
          {b, a, 4 * sixth, sixth},
          {a, b, 5 * sixth, sixth},
          {b, a, 1, sixth, 3.0 / 5, 9.0 / 10}};
}

/// Shu and Osher's (1988) three-stage method.
Integrator ssprk33() { return {{start, a, 0, 1}, {a, b, 1, 1, 1.0 / 4}, {b, a, 0.5, 1, 2.0 / 3}}; }

/// Godunov's splitting is a whole step in each direction in turn, as in Clawpack. Strang's halves
/// all but the last, and comes back through them, which makes it second order. A source gets half a
/// step of Heun's method before the sweeps and half a step after.
Integrator split_sweeps(Splitting splitting, int dimension, bool has_source) {
  Integrator stages;
  if (has_source)
    stages = {{start, a, 0, 0.5, 1, 0, source_only}, {a, b, 0, 0.5, 0.5, 0, source_only}};
  const auto sweep = [&](int axis, double time, double step, double own_gain, double earlier_gain) {
    const Register from = stages.empty() ? start : stages.back().to;
    stages.push_back(
        {from, from == a ? b : a, time, step, 1, 0, axis, 0.5, own_gain, earlier_gain, 0.5 - time});
  };
  const int last = dimension - 1;
  const bool returns = splitting == Splitting::strang;
  for (int axis = 0; axis < last; ++axis) sweep(axis, 0, returns ? 0.5 : 1, 1, 0);
  sweep(last, 0, 1, 1, returns ? -0.5 : 0);
  for (int axis = last - 1; returns && axis >= 0; --axis) sweep(axis, 0.5, 0.5, 0, -1);
  stages.back().to = saved;
  if (has_source) {
    stages.push_back({saved, a, 1, 0.5, 1, 0, source_only});
    stages.push_back({a, b, 1, 0.5, 0.5, 0.5, source_only});
  }
  return stages;
}

}  // namespace rules
}  // namespace

Integrator make_integrator(const Scheme& scheme, int dimension, bool has_source) {
  if (scheme.is_classic()) return rules::split_sweeps(scheme.splitting, dimension, has_source);
  return scheme.integrator == TimeIntegrator::ssprk104 ? rules::ssprk104() : rules::ssprk33();
}

}  // namespace sharpwave
