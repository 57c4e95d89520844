// `balanced` reconstruction for a material that varies inside cells, such as a smooth bed.
//
// What is constant at rest, q plus the equation's `rest_offset` (for water, the surface h + b), is
// reconstructed characteristic-wise, and the material on its own. Their difference is q. The
// source between a cell's edges then belongs to its total fluctuation (Noelle et al. 2006).
#pragma once

#include "kernels/reconstruction/characteristic.hpp"

namespace sharpwave {

template <class Weno>
struct SmoothBed {
  static constexpr int reach = Weno::reach;
  static constexpr int first = 0;
  static constexpr int last = 0;
  static constexpr bool prepares_faces = true;
  static constexpr bool has_costly_states = true;
  Weno weno;

  template <class Eq, class Line>
  SHARPWAVE_INLINE auto prepare(const Eq& equation, const Line& line) const {
    return equation.eigenvectors(line.state(-1), line.state(0));
  }

  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto states(const Eq& equation, const Line& line, const Records& records) const {
    using Real = typename Line::Real;
    const auto step = [&](int k) { return equation.bed_step(line.state(k - 1), line.state(k)); };
    auto values = states_from_jumps(weno, records(0), line, [&](int k) {
      return line.q(k) - line.q(k - 1) + equation.rest_offset(step(k));
    });
    Vec<Real, 2 * reach - 1> steps;
    SHARPWAVE_UNROLL
    for (int k = 1 - reach; k < reach; ++k) steps[k + reach - 1] = step(k);
    auto rise = weno.of_face(steps);
    rise = {Weno::scale * rise.forward, Weno::scale * rise.backward};
    return FaceValues<FaceState<Eq, Real>>{
        {values.left - equation.rest_offset(rise.forward), {line.material(-1)[0] + rise.forward}},
        {values.right + equation.rest_offset(rise.backward),
         {line.material(0)[0] - rise.backward}}};
  }
};

}  // namespace sharpwave
