// Fifth-order WENO with the weights of Jiang and Shu (1996), written in terms of jumps.
#pragma once

#include "kernels/machine/vec.hpp"

namespace sharpwave {

/// ε, as a share of the largest smoothness indicator of the stencil. So the weights depend on no
/// unit and cannot overflow. Any larger ε spoils the order at material interfaces.
constexpr double weno_epsilon = 1e-36;

/// The increments from a cell average to a face, for two stencils at once.
template <class Real>
struct Increments {
  Real forward;   // to be added: towards larger x
  Real backward;  // to be subtracted: towards smaller x
};

/// The values at the two edges of a cell.
template <class V>
struct Edges {
  V lower;
  V upper;
};

struct Weno5 {
  /// A face value draws on this many cells to either side of the face.
  static constexpr int reach = 3;

  /// Both edges of a cell, from its average and the four jumps around it.
  template <class Real>
  SHARPWAVE_INLINE Edges<Real> of_cell(const Real& average, const Vec<Real, 4>& j) const {
    Stencils<Real> cell(j[0], j[1], j[2], j[3]);
    auto sixfold = divide(cell.forward(), cell.backward());
    return {mul_add(-1.0 / 6, sixfold.backward, average),
            mul_add(1.0 / 6, sixfold.forward, average)};
  }

  /// The increments from the cells below and above a face, from the four jumps around each.
  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_sides(const Vec<Real, 4>& below,
                                             const Vec<Real, 4>& above) const {
    auto sixfold = divide(Stencils<Real>(below[0], below[1], below[2], below[3]).forward(),
                          Stencils<Real>(above[0], above[1], above[2], above[3]).backward());
    return {1.0 / 6 * sixfold.forward, 1.0 / 6 * sixfold.backward};
  }

  /// The same, where both cells see the same five jumps around the face.
  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_face(const Vec<Real, 5>& j) const {
    return of_sides<Real>({j[0], j[1], j[2], j[3]}, {j[1], j[2], j[3], j[4]});
  }

 private:
  /// Six times an increment is central - 2 numerator / denominator.
  template <class Real>
  struct Psi {
    Real central;
    Real numerator;
    Real denominator;
  };

  /// The three stencils of a cell, from the jumps a, b, c and d around it.
  template <class Real>
  struct Stencils {
    Real b, c;
    Real w0, w2;          // w0 : w1 : w2 is the ratio of 1 / (ε + B_k)², found without dividing
    Real common;          // w0 + 6 w1 + w2
    Real outer0, outer2;  // the outer stencils' third differences, times their weights

    SHARPWAVE_INLINE Stencils(const Real& a, const Real& jump_b, const Real& jump_c, const Real& d)
        : b(jump_b), c(jump_c) {
      const Real curvature0 = b - a;
      const Real curvature1 = c - b;
      const Real curvature2 = d - c;
      // B = 13/12 curvature² + 1/4 slope², with the slopes 3b - a, b + c and 3c - d multiplied out.
      const Real bb = b * b;
      const Real cc = c * c;
      const Real outer_b0 = mul_add(curvature0, mul_add(4.0 / 3, curvature0, b), bb);
      const Real outer_b2 = mul_add(curvature2, mul_add(4.0 / 3, curvature2, negated(c)), cc);
      // B_1 is never much larger than both of these.
      const Real scale = rough_reciprocal(max(outer_b0, outer_b2));
      const Real b0 = mul_add(outer_b0, scale, weno_epsilon);
      const Real b2 = mul_add(outer_b2, scale, weno_epsilon);
      const Real twice_b1 =
          mul_add(mul_add(curvature1, 5.0 / 3 * curvature1, bb + cc), scale, 2 * weno_epsilon);
      w0 = square(twice_b1 * b2);
      w2 = square(twice_b1 * b0);
      common = mul_add(6.0 * 4, square(b0 * b2), w0 + w2);
      outer0 = w0 * (curvature1 - curvature0);
      outer2 = w2 * (curvature2 - curvature1);
    }

    /// The candidates (5b - 2a) / 6, (b + 2c) / 6 and (4c - d) / 6 have the linear weights
    /// 1 : 6 : 3. The outer two differ from the central one by a third difference.
    SHARPWAVE_INLINE Psi<Real> forward() const {
      return {mul_add(2.0, c, b), mul_add(1.5, outer2, outer0), mul_add(2.0, w2, common)};
    }

    SHARPWAVE_INLINE Psi<Real> backward() const {
      return {mul_add(2.0, b, c), mul_add(1.5, outer0, outer2), mul_add(2.0, w0, common)};
    }
  };

  /// One division serves both fractions.
  template <class Real>
  static SHARPWAVE_INLINE Increments<Real> divide(const Psi<Real>& forward,
                                                  const Psi<Real>& backward) {
    const Real factor = -2.0 / (forward.denominator * backward.denominator);
    return {mul_add(forward.numerator * backward.denominator, factor, forward.central),
            mul_add(backward.numerator * forward.denominator, factor, backward.central)};
  }
};

}  // namespace sharpwave
