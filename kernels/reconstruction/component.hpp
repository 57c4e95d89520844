// Component-wise reconstruction: scalar WENO on each variable.
//
// Every reconstruction has this form. `prepare` makes a record for cell 0 of a line, or for the
// face below it. `states` gives the two states at that face from records `first` to `last`.
#pragma once

#include "kernels/equation.hpp"

namespace sharpwave {

/// The paper's q^L and q^R.
template <class V>
struct FaceValues {
  V left;
  V right;
};

template <class Weno>
struct ComponentWise {
  static constexpr int reach = Weno::reach;
  static constexpr int first = -1;
  static constexpr int last = 0;
  Weno weno;

  template <class V>
  struct Edges {
    V lower;
    V upper;
  };

  template <class Eq, class Line>
  SHARPWAVE_INLINE auto prepare(const Eq& /*equation*/, const Line& line) const {
    using Real = typename Line::Real;
    Edges<FaceVec<Eq, Real>> edges;
    SHARPWAVE_UNROLL
    for (int v = 0; v < num_face_variables<Eq>; ++v) {
      Vec<Real, 2 * reach - 2> jumps;
      SHARPWAVE_UNROLL
      for (int k = 0; k < 2 * reach - 2; ++k) {
        jumps[k] = line.variable(v, k + 2 - reach) - line.variable(v, k + 1 - reach);
      }
      auto increments = weno.of_cell(jumps);
      edges.lower[v] = line.variable(v, 0) - increments.backward;
      edges.upper[v] = line.variable(v, 0) + increments.forward;
    }
    return edges;
  }

  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto states(const Eq& /*equation*/, const Line& /*line*/,
                               const Records& edges) const {
    return FaceValues<FaceVec<Eq, typename Line::Real>>{edges(-1).upper, edges(0).lower};
  }
};

}  // namespace sharpwave
