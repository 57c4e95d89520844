// WENO of order 5, 7 or 9, with the weights of Jiang and Shu (1996) or those of WENO-Z (Borges et
// al. 2008; Castro, Costa and Don 2011), on K stencils.
#pragma once

#include "kernels/reconstruction/weno5.hpp"
#include "kernels/reconstruction/weno_table.hpp"

namespace sharpwave {
namespace wide_weno {

/// On data that stay rough, as beside a rigid corner, the weights of `blend` make even linear
/// waves chaotic. WENO5's do not. So this is the linear stencil where its highest differences are
/// small beside the jumps, and WENO5 where they are not.
template <int K, class Real>
SHARPWAVE_INLINE Increments<Real> calm_blend(const Real* jumps) {
  constexpr WenoTable<K> table;
  constexpr int count = 2 * K - 2;
  Real forward(0.0), backward(0.0), size(0.0);
  Vec<Real, count> differences;
  SHARPWAVE_UNROLL
  for (int k = 0; k < count; ++k) {
    forward = mul_add(table.linear[k], jumps[k], forward);
    backward = mul_add(table.linear[k], jumps[count - 1 - k], backward);
    differences[k] = jumps[k];
    if (k < K - 1) size = size + (square(jumps[k]) + square(jumps[count - 1 - k]));
  }
  SHARPWAVE_UNROLL
  for (int left = count - 1; left >= 2; --left) {
    SHARPWAVE_UNROLL
    for (int k = 0; k < count - 1; ++k) {
      if (k < left) differences[k] = differences[k + 1] - differences[k];
    }
  }
  // With less than this factor a square wave overshoots by more than 1e-4.
  const Real rough = 50.0 * (square(differences[0]) + square(differences[1]));
  const Real share = rough / max(rough + size, DBL_MIN);
  const Real* inner = jumps + K - 3;
  auto narrow = Weno5().of_cell(Real(0.0), Vec<Real, 4>{inner[0], inner[1], inner[2], inner[3]});
  return {mul_add(share, narrow.upper - forward, forward),
          mul_add(share, negated(narrow.lower + backward), backward)};
}

/// The combination of the indicators in which their leading terms cancel.
template <class Real, int K>
SHARPWAVE_INLINE Real tau(const Vec<Real, K>& b) {
  if constexpr (K == 3) {
    return b[0] - b[2];
  } else if constexpr (K == 4) {
    return (b[0] - b[3]) + 3.0 * (b[1] - b[2]);
  } else {
    return (b[0] + b[4]) + 2.0 * (b[1] + b[3]) - 6.0 * b[2];
  }
}

template <int K, class Real>
SHARPWAVE_INLINE Increments<Real> blend(const Real* jumps, bool z_weights) {
  constexpr WenoTable<K> table;
  Vec<Real, K> roughness;
  SHARPWAVE_UNROLL
  for (int k = 0; k < K; ++k) {
    roughness[k] = Real(0.0);
    SHARPWAVE_UNROLL
    for (int r = 0; r < K - 1; ++r) {
      Real term = jumps[k + r];
      SHARPWAVE_UNROLL
      for (int m = 1; m < K - 1; ++m) {
        if (m > r) term = mul_add(table.factor[k][r][m], jumps[k + m], term);
      }
      roughness[k] = mul_add(table.pivot[k][r] * term, term, roughness[k]);
    }
  }

  // The two outermost stencils hold every jump between them.
  const Real unit = rough_reciprocal(max(roughness[0], roughness[K - 1]));
  SHARPWAVE_UNROLL
  for (int k = 0; k < K; ++k) roughness[k] = mul_add(roughness[k], unit, weno_epsilon);
  auto inverse = reciprocals(roughness);
  const Real scale = z_weights ? tau(roughness) : Real(1.0);
  auto sums = zeros<Real, 2>();
  auto totals = zeros<Real, 2>();
  SHARPWAVE_UNROLL
  for (int k = 0; k < K; ++k) {
    const Real weight = square(scale * inverse[k]) + (z_weights ? 1.0 : 0.0);
    // The lower edge sees the same stencils in a mirror.
    auto candidates = zeros<Real, 2>();
    SHARPWAVE_UNROLL
    for (int m = 0; m < K - 1; ++m) {
      candidates[0] = mul_add(table.candidate[k][m], jumps[k + m], candidates[0]);
      candidates[1] = mul_add(table.candidate[K - 1 - k][K - 2 - m], jumps[k + m], candidates[1]);
    }
    Vec<Real, 2> weights{table.linear_weight[k] * weight, table.linear_weight[K - 1 - k] * weight};
    sums = {mul_add(weights[0], candidates[0], sums[0]),
            mul_add(weights[1], candidates[1], sums[1])};
    totals = totals + weights;
  }
  return {sums[0] / totals[0], sums[1] / totals[1]};
}

}  // namespace wide_weno

/// For a kernel that is compiled for its order and weights.
template <int Order, bool ZWeights, bool Calm>
struct WenoOfOrder {
  static constexpr int reach = (Order + 1) / 2;
  template <class Real>
  using Jumps = Vec<Real, 2 * reach - 2>;

  template <class Real>
  SHARPWAVE_INLINE Edges<Real> of_cell(const Real& average, const Jumps<Real>& jumps) const {
    auto increments = both(jumps.entries);
    return {average - increments.backward, average + increments.forward};
  }

  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_sides(const Jumps<Real>& below,
                                             const Jumps<Real>& above) const {
    return facing_edges(below.entries, above.entries);
  }

  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_face(const Vec<Real, 2 * reach - 1>& jumps) const {
    return facing_edges(jumps.entries, jumps.entries + 1);
  }

 private:
  template <class Real>
  static SHARPWAVE_INLINE Increments<Real> around(const Real* jumps) {
    if constexpr (Calm) {
      return wide_weno::calm_blend<reach>(jumps);
    } else {
      return wide_weno::blend<reach>(jumps, ZWeights);
    }
  }

  template <class Real>
  static SHARPWAVE_OUTLINE Increments<Real> both(const Real* jumps) {
    return around(jumps);
  }

  template <class Real>
  static SHARPWAVE_OUTLINE Increments<Real> facing_edges(const Real* below, const Real* above) {
    return {around(below).forward, around(above).backward};
  }
};

/// The same bits from one kernel for all orders and weights, for programs that compile nothing.
struct WenoWide {
  static constexpr int reach = 5;
  int order;
  bool z_weights;
  bool is_calm = false;

  template <class Real>
  SHARPWAVE_INLINE Edges<Real> of_cell(const Real& average, const Vec<Real, 8>& jumps) const {
    auto increments = around(jumps.entries + 4, *this);
    return {average - increments.backward, average + increments.forward};
  }

  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_sides(const Vec<Real, 8>& below,
                                             const Vec<Real, 8>& above) const {
    return {around(below.entries + 4, *this).forward, around(above.entries + 4, *this).backward};
  }

  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_face(const Vec<Real, 9>& jumps) const {
    return {around(jumps.entries + 4, *this).forward, around(jumps.entries + 5, *this).backward};
  }

 private:
  /// For the cell between jumps[-1] and jumps[0].
  template <class Real>
  static SHARPWAVE_OUTLINE Increments<Real> around(const Real* jumps, WenoWide wide) {
    if (wide.order == 5) return wide.of_order<3>(jumps - 2);
    return wide.order == 7 ? wide.of_order<4>(jumps - 3) : wide.of_order<5>(jumps - 4);
  }

  template <int K, class Real>
  SHARPWAVE_INLINE Increments<Real> of_order(const Real* jumps) const {
    return is_calm ? wide_weno::calm_blend<K>(jumps) : wide_weno::blend<K>(jumps, z_weights);
  }
};

}  // namespace sharpwave
