#include "solver/integrator.hpp"

namespace sharpwave {
namespace {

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

}  // namespace

Integrator make_integrator(const Scheme& /*scheme*/) { return ssprk104(); }

}  // namespace sharpwave
