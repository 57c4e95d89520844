// Fifth-order WENO with the weights of Jiang and Shu (1996), written in terms of jumps.
#pragma once

#include "kernels/vec.hpp"

namespace sharpwave {

/// Any larger ε spoils small waves, and the order at material interfaces.
constexpr double weno_epsilon = 1e-36;

/// The increments from a cell average to a face, for two stencils at once.
template <class Real>
struct Increments {
  Real forward;   // to be added: towards larger x
  Real backward;  // to be subtracted: towards smaller x
};

struct Weno5 {
  /// A face value draws on this many cells to either side of the face.
  static constexpr int reach = 3;

  /// The increments to both edges of a cell, from the four jumps around it.
  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_cell(const Vec<Real, 4>& j) const {
    Vec<Real, 3> w = weights(j[0], j[1], j[2], j[3]);
    return divide(psi(w[0], w[1], w[2], j[0], j[1], j[2], j[3]),
                  psi(w[2], w[1], w[0], j[3], j[2], j[1], j[0]));
  }

  /// The increments from the cells on both sides of a face, from the five jumps around it.
  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_face(const Vec<Real, 5>& j) const {
    Vec<Real, 3> l = weights(j[0], j[1], j[2], j[3]);
    Vec<Real, 3> r = weights(j[4], j[3], j[2], j[1]);
    return divide(psi(l[0], l[1], l[2], j[0], j[1], j[2], j[3]),
                  psi(r[0], r[1], r[2], j[4], j[3], j[2], j[1]));
  }

 private:
  template <class Real>
  struct Fraction {
    Real numerator;
    Real denominator;
  };

  /// 4 (ε + B), where B = 13/12 curvature² + 1/4 slope².
  template <class Real>
  static SHARPWAVE_INLINE Real roughness(const Real& curvature, const Real& slope) {
    return mul_add(13.0 / 3.0 * curvature, curvature, mul_add(slope, slope, 4 * weno_epsilon));
  }

  /// Numbers in the ratio of 1 / (ε + B_k)², found without dividing.
  template <class Real>
  static SHARPWAVE_INLINE Vec<Real, 3> weights(const Real& a, const Real& b, const Real& c,
                                               const Real& d) {
    const Real b0 = roughness(b - a, mul_add(-3.0, b, a));
    const Real b1 = roughness(c - b, b + c);
    const Real b2 = roughness(c - d, mul_add(-3.0, c, d));
    return {square(b1 * b2), square(b0 * b2), square(b0 * b1)};
  }

  /// Ψ(a, b, c, d), where c is the jump at the face: the three candidates (5b - 2a) / 6,
  /// (b + 2c) / 6 and (4c - d) / 6, with the linear weights 1 : 6 : 3.
  template <class Real>
  static SHARPWAVE_INLINE Fraction<Real> psi(const Real& w0, const Real& w1, const Real& w2,
                                             const Real& a, const Real& b, const Real& c,
                                             const Real& d) {
    const Real far = w0 * mul_add(5.0 / 6.0, b, -1.0 / 3.0 * a);
    return {mul_add(w2, mul_add(-0.5, d, c + c), mul_add(w1, b + (c + c), far)),
            mul_add(3.0, w2, mul_add(6.0, w1, w0))};
  }

  /// One division serves both fractions. The price is overflow, and so a failed step, for jumps
  /// beyond about 1e17.
  template <class Real>
  static SHARPWAVE_INLINE Increments<Real> divide(const Fraction<Real>& forward,
                                                  const Fraction<Real>& backward) {
    const Real inverse = 1.0 / (forward.denominator * backward.denominator);
    return {forward.numerator * backward.denominator * inverse,
            backward.numerator * forward.denominator * inverse};
  }
};

}  // namespace sharpwave
