// Fifth-order WENO, written in terms of jumps, with the weights of Jiang and Shu (1996) or those of
// WENO-Z (Borges et al. 2008). Only ratios of the smoothness indicators enter, and no ε of a fixed
// size, so the weights depend on no unit.
#pragma once

#include "kernels/numbers/vec.hpp"

namespace sharpwave {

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

/// Indicators that are this much smaller than another count as equal. Any larger ε spoils the order
/// at material interfaces.
template <class Real>
constexpr Stored<Real> weno_epsilon = by_precision<Real>(1e-36, 1e-10);

/// top / b for each indicator b, but no more than 1 / ε. The indicators are positive, none is much
/// larger than both the first and the last, and neither is `top`.
template <class Real, int K>
SHARPWAVE_INLINE Vec<Real, K> bounded_ratios(const Real& top, Vec<Real, K> b) {
  if constexpr (divides_quickly || is_single<Real>) {
    SHARPWAVE_UNROLL
    for (int k = 0; k < K; ++k) b[k] = min(top / b[k], 1 / weno_epsilon<Real>);
    return b;
  } else {
    const Real unit = rough_reciprocal_of_larger(b[0], b[K - 1]);
    SHARPWAVE_UNROLL
    for (int k = 0; k < K; ++k) b[k] = mul_add(b[k], unit, weno_epsilon<Real>);
    return top * unit * reciprocals(b);
  }
}

namespace weno5 {

/// Six times an increment is central - factor sum / denominator.
template <class Real>
struct Blend {
  Real central;
  Real factor, sum;
  Real denominator;
};

template <class Real>
SHARPWAVE_INLINE Increments<Real> evaluated(const Blend<Real>& a, const Blend<Real>& b) {
  Vec<Real, 2> share;
  if constexpr (divides_quickly || is_single<Real>) {
    share = {quick_quotient(a.factor, a.denominator), quick_quotient(b.factor, b.denominator)};
  } else {  // one division serves both
    auto inverse = reciprocals(Vec<Real, 2>{a.denominator, b.denominator});
    share = {a.factor * inverse[0], b.factor * inverse[1]};
  }
  return {mul_add(negated(share[0]), a.sum, a.central),
          mul_add(negated(share[1]), b.sum, b.central)};
}

/// The three stencils of a cell, from the jumps a, b, c and d around it. Their candidates for the
/// upper edge, (5b - 2a) / 6, (b + 2c) / 6 and (4c - d) / 6, have the linear weights 1 : 6 : 3. The
/// outer two differ from the central one by a third difference.
template <class Real>
struct Stencils {
  Real b, c;
  Real curvature0, curvature1, curvature2;

  SHARPWAVE_INLINE Stencils(const Vec<Real, 4>& j)
      : b(j[1]), c(j[2]), curvature0(b - j[0]), curvature1(c - b), curvature2(j[3] - c) {}

  SHARPWAVE_INLINE Real third0() const { return curvature1 - curvature0; }
  SHARPWAVE_INLINE Real third2() const { return curvature2 - curvature1; }

  // Three quarters of B = 13/12 curvature² + 1/4 slope², with the slopes 3b - a, b + c and 3c - d
  // multiplied out. None is zero.
  static SHARPWAVE_INLINE Real bend(const Real& curvature) {
    return mul_add(curvature, curvature, least_of<Real>);
  }
  SHARPWAVE_INLINE Real indicator0() const {
    return mul_add(0.75 * b, b + curvature0, bend(curvature0));
  }
  SHARPWAVE_INLINE Real indicator1() const { return mul_add(0.75, b * c, bend(curvature1)); }
  SHARPWAVE_INLINE Real indicator2() const {
    return mul_add(0.75 * c, c - curvature2, bend(curvature2));
  }

  /// Each edge rounds the central indicator as its mirror image does.
  SHARPWAVE_INLINE Blend<Real> forward() const {
    return one_sided(indicator0(), mul_add(0.75 * c, b, bend(curvature1)), indicator2(), third0(),
                     third2(), (b + c) + c);
  }
  SHARPWAVE_INLINE Blend<Real> backward() const {
    return one_sided(indicator2(), mul_add(0.75 * b, c, bend(curvature1)), indicator0(), third2(),
                     third0(), (b + c) + b);
  }

  /// Both edges, for weights of the three stencils that are their linear ones times these.
  SHARPWAVE_INLINE Increments<Real> both(const Real& w0, const Real& six_w1, const Real& w2) const {
    const Real common = six_w1 + (w0 + w2);
    const Real outer0 = w0 * third0();
    const Real outer2 = w2 * third2();
    return evaluated<Real>(
        {(b + c) + c, mul_add(3.0, outer2, outer0 + outer0), Real(1.0), mul_add(2.0, w2, common)},
        {(b + c) + b, mul_add(3.0, outer0, outer2 + outer2), Real(1.0), mul_add(2.0, w0, common)});
  }

  SHARPWAVE_INLINE Increments<Real> with_js_weights() const {
    auto r = relative_indicators();
    return both(square(r[1] * r[2]), 6.0 * square(r[0] * r[2]), square(r[1] * r[0]));
  }

  /// The weights are 1 + (τ / B)². A double has the range to multiply them out.
  SHARPWAVE_INLINE Increments<Real> with_z_weights() const {
    Vec<Real, 3> ratio;
    Real one(1.0);
    if constexpr (is_single<Real>) {
      ratio = bounded_ratios(abs(indicator0() - indicator2()),
                             Vec<Real, 3>{indicator0(), indicator1(), indicator2()});
    } else {
      auto r = relative_indicators();
      const Real tau = r[0] - r[2];
      ratio = {tau * r[1] * r[2], tau * (r[0] * r[2]), tau * r[1] * r[0]};
      one = square(r[1] * (r[0] * r[2]));
    }
    const auto weight = [&](int k) { return mul_add(ratio[k], ratio[k], one); };
    return both(weight(0), 6.0 * weight(1), weight(2));
  }

 private:
  /// The indicators, with the largest near 1 and none below ε.
  SHARPWAVE_INLINE Vec<Real, 3> relative_indicators() const {
    const Real unit = rough_reciprocal_of_larger(indicator0(), indicator2());
    return {mul_add(unit, indicator0(), weno_epsilon<Real>),
            mul_add(unit, indicator1(), weno_epsilon<Real>),
            mul_add(unit, indicator2(), weno_epsilon<Real>)};
  }

  /// From the indicators of the stencil that is far from the face, the central one and the near
  /// one. The weights 1 / B² are multiplied out. Where two indicators vanish, so does the factor,
  /// and the central candidate is taken.
  static SHARPWAVE_INLINE Blend<Real> one_sided(const Real& far, const Real& middle,
                                                const Real& near, const Real& far_third,
                                                const Real& near_third, const Real& central) {
    const Real unit = rough_reciprocal_of_larger(far, near);
    const Real f = 3.0 * square(unit * far);
    const Real m = square(unit * middle);
    const Real n = square(unit * near);
    return {central, m, mul_add(n + n, far_third, f * near_third),
            mul_add(m, f + n, mul_add(f, n + n, by_precision<Real>(tiny, 1e-30)))};
  }
};

}  // namespace weno5

/// Every kind of WENO has these members.
template <bool ZWeights>
struct FifthOrder {
  /// A face value draws on this many cells to either side of the face.
  static constexpr int reach = 3;
  /// Increments are to be multiplied by this. Most callers have a product to fold it into.
  static constexpr double scale = 1.0 / 6;

  /// To both edges of a cell, from the four jumps around it.
  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_cell(const Vec<Real, 4>& jumps) const {
    weno5::Stencils<Real> cell(jumps);
    if constexpr (ZWeights) {
      return cell.with_z_weights();
    } else {
      return cell.with_js_weights();
    }
  }

  /// From the cells below and above a face, given the four jumps around each.
  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_sides(const Vec<Real, 4>& below,
                                             const Vec<Real, 4>& above) const {
    if constexpr (ZWeights) {
      return {of_cell(below).forward, of_cell(above).backward};
    } else {
      return weno5::evaluated(weno5::Stencils<Real>(below).forward(),
                              weno5::Stencils<Real>(above).backward());
    }
  }

  /// The same, where both cells see the same five jumps around the face.
  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_face(const Vec<Real, 5>& j) const {
    return of_sides<Real>({j[0], j[1], j[2], j[3]}, {j[1], j[2], j[3], j[4]});
  }
};

using Weno5 = FifthOrder<false>;

/// The values at the edges of a cell.
template <class Weno, class Real, class Jumps>
SHARPWAVE_INLINE Edges<Real> edges_of(const Weno& weno, const Real& average, const Jumps& jumps) {
  auto increments = weno.of_cell(jumps);
  return {mul_add(-Weno::scale, increments.backward, average),
          mul_add(Weno::scale, increments.forward, average)};
}

}  // namespace sharpwave
