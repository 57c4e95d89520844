// Burgers' equation, q_t + (q²/2)_x + (q²/2)_y = 0.
#pragma once

#include "kernels/riemann/equation.hpp"

namespace sharpwave {

template <int Dim>
struct Burgers : Equation {
  static constexpr int dimension = Dim;
  static constexpr std::array variables{"q"};

  template <class Real>
  using Side = State<Real, 1, 0>;

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 1> flux(const Side<Real>& side) const {
    return {0.5 * square(side.q[0])};
  }

  template <class Real>
  SHARPWAVE_INLINE auto waves(const Side<Real>& left, const Side<Real>& right) const {
    return split(ScalarBasis<Real>{0.5 * (left.q[0] + right.q[0])}, right.q - left.q);
  }

  /// From the exact solution's flux at the face, which is zero inside a sonic fan.
  template <class Real>
  SHARPWAVE_INLINE Fluctuations<Real, 1> fluctuations(const Side<Real>& left,
                                                      const Side<Real>& right) const {
    Vec<Real, 1> godunov{0.5 * square(max(max(left.q[0], -right.q[0]), 0.0))};
    return {godunov - flux(left), flux(right) - godunov, max(abs(left.q[0]), abs(right.q[0])),
            Real(0.0)};
  }
};

}  // namespace sharpwave
