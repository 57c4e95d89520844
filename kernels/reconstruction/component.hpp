// Component-wise reconstruction: scalar WENO on each variable.
//
// Every reconstruction has this form. `prepare` makes a record for cell 0 of a line, or, if it
// `prepares_faces`, for the face below it, from the states on its two sides. `states` gives the two
// states at that face from records `first` to `last`. If it `has_costly_states`, a CPU finds them
// for a whole row before it solves any face.
#pragma once

#include "kernels/reconstruction/across_media.hpp"
#include "kernels/reconstruction/weno5.hpp"
#include "kernels/riemann/equation.hpp"

namespace sharpwave {

/// The paper's q^L and q^R.
template <class V>
struct FaceValues {
  V left;
  V right;
};

/// What a reconstruction prepares if it needs nothing.
struct NoRecord {};

template <class Weno>
struct ComponentWise {
  static constexpr int reach = Weno::reach;
  static constexpr int first = -1;
  static constexpr int last = 0;
  static constexpr bool prepares_faces = false;
  static constexpr bool has_costly_states = false;
  Weno weno;

  template <class Eq, class Line>
  SHARPWAVE_INLINE auto prepare(const Eq& /*equation*/, const Line& line) const {
    return piecewise<num_face_variables<Eq>>([=, weno = weno](int v) {
      Vec<typename Line::Real, 2 * reach - 2> jumps;
      SHARPWAVE_UNROLL
      for (int k = 0; k < 2 * reach - 2; ++k) {
        jumps[k] = line.variable(v, k + 2 - reach) - line.variable(v, k + 1 - reach);
      }
      return edges_of(weno, line.variable(v, 0), jumps);
    });
  }

  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto states([[maybe_unused]] const Eq& equation,
                               [[maybe_unused]] const Line& line, const Records& edges) const {
    FaceValues<FaceVec<Eq, typename Line::Real>> values;
    SHARPWAVE_UNROLL
    for (int v = 0; v < num_face_variables<Eq>; ++v) {
      values.left[v] = edges(-1)[v].upper;
      values.right[v] = edges(0)[v].lower;
    }
    continue_across_media<reach>(equation, line, values);
    return values;
  }
};

}  // namespace sharpwave
