// WENO of order 7 or 9, with the weights of Jiang and Shu (1996) or those of WENO-Z (Castro, Costa
// and Don 2011), on K stencils.
#pragma once

#include "kernels/reconstruction/weno5.hpp"
#include "kernels/reconstruction/weno_table.hpp"

namespace sharpwave {
namespace wide_weno {

/// of[r][n] is the r-th difference of the jumps around a cell, from number n on.
template <int K, class Real>
struct Differences {
  static constexpr int count = 2 * K - 2;
  Real of[count][count];

  SHARPWAVE_INLINE explicit Differences(const Real* jumps) {
    SHARPWAVE_UNROLL
    for (int r = 0; r < count; ++r) {
      SHARPWAVE_UNROLL
      for (int n = 0; n < count; ++n) {
        if (n + r < count) of[r][n] = r == 0 ? jumps[n] : of[r - 1][n + 1] - of[r - 1][n];
      }
    }
  }
};

/// With the linear weights.
template <int K, class Real>
SHARPWAVE_INLINE Increments<Real> linear_blend(const Real* jumps) {
  constexpr WenoTable<K> table;
  constexpr int last = 2 * K - 3;
  Increments<Real> sum{table.linear[0] * jumps[0], table.linear[0] * jumps[last]};
  SHARPWAVE_UNROLL
  for (int k = 1; k <= last; ++k) {
    sum = {mul_add(table.linear[k], jumps[k], sum.forward),
           mul_add(table.linear[k], jumps[last - k], sum.backward)};
  }
  return sum;
}

/// On data that stay rough, as beside a rigid corner, the weights of `blend` make even linear
/// waves chaotic. WENO5's do not. So this is the linear stencil where its highest differences are
/// small beside the jumps, and WENO5 where they are not.
template <int K, class Real>
SHARPWAVE_INLINE Increments<Real> blend_with_weno5(const Real* jumps) {
  constexpr int count = 2 * K - 2;
  Real size(0.0);
  SHARPWAVE_UNROLL
  for (int k = 0; k < K - 1; ++k) size = size + (square(jumps[k]) + square(jumps[count - 1 - k]));
  Differences<K, Real> differences(jumps);
  const Real* highest = differences.of[count - 2];
  // With less than this factor a square wave overshoots by more than 1e-4.
  const Real rough = 50.0 * (square(highest[0]) + square(highest[1]));
  const Real share = rough / max(rough + size, least_of<Real>);
  const Real* inner = jumps + K - 3;
  auto narrow = Weno5().of_cell(Vec<Real, 4>{inner[0], inner[1], inner[2], inner[3]});
  auto wide = linear_blend<K>(jumps);
  const auto mixed = [&](const Real& of_narrow, const Real& of_wide) {
    return mul_add(share, mul_add(Weno5::scale, of_narrow, negated(of_wide)), of_wide);
  };
  return {mixed(narrow.forward, wide.forward), mixed(narrow.backward, wide.backward)};
}

template <int K, class Real>
SHARPWAVE_INLINE Vec<Real, K> indicators(const Differences<K, Real>& differences) {
  constexpr WenoTable<K> table;
  Vec<Real, K> result;
  SHARPWAVE_UNROLL
  for (int k = 0; k < K; ++k) {
    result[k] = Real(least_of<Real>);
    SHARPWAVE_UNROLL
    for (int r = K - 2; r >= 0; --r) {
      Real term = differences.of[r][table.start(k, r)];
      SHARPWAVE_UNROLL
      for (int m = 1; m < K - 1; ++m) {
        if (m > r && table.factor[k][r][m] != 0)
          term = mul_add(table.factor[k][r][m], differences.of[m][table.start(k, m)], term);
      }
      result[k] = mul_add(table.pivot[k][r] * term, term, result[k]);
    }
  }
  return result;
}

/// The combination of the indicators in which their leading terms cancel.
template <class Real, int K>
SHARPWAVE_INLINE Real tau(const Vec<Real, K>& b) {
  if constexpr (K == 4) {
    return mul_add(3.0, b[1] - b[2], b[0] - b[3]);
  } else {
    return mul_add(-6.0, b[2], mul_add(2.0, b[1] + b[3], b[0] + b[4]));
  }
}

/// The mean of the candidates for one edge, with their linear weights times `boosts`. Neighbouring
/// candidates differ by a multiple of one difference, so only the middle one is formed.
template <bool Forward, int K, class Real>
SHARPWAVE_INLINE Real mean_candidate(const Differences<K, Real>& differences,
                                     const Vec<Real, K>& boosts) {
  constexpr WenoTable<K> table;
  constexpr int middle = K / 2;
  // The lower edge sees the same stencils in a mirror.
  const auto at = [&](int r, int n) { return differences.of[r][Forward ? n : 2 * K - 3 - r - n]; };
  const auto boost = [&](int k) { return boosts[Forward ? k : K - 1 - k]; };
  const double sign = Forward || K % 2 == 1 ? 1 : -1;
  const auto step_after = [&](int k) { return sign * table.candidate[k + 1][K - 2]; };

  Real below = table.linear_weight[0] * boost(0);
  Real shift = below * (-step_after(0) * at(K - 1, 0));
  SHARPWAVE_UNROLL
  for (int k = 1; k < middle; ++k) {
    below = mul_add(table.linear_weight[k], boost(k), below);
    shift = mul_add(below, -step_after(k) * at(K - 1, k), shift);
  }
  Real above = table.linear_weight[K - 1] * boost(K - 1);
  SHARPWAVE_UNROLL
  for (int k = K - 2; k >= middle; --k) {
    shift = mul_add(above, step_after(k) * at(K - 1, k), shift);
    above = mul_add(table.linear_weight[k], boost(k), above);
  }
  Real increment = shift / (below + above);
  SHARPWAVE_UNROLL
  for (int m = 0; m < K - 1; ++m)
    increment = mul_add(table.candidate[middle][m], at(0, middle + m), increment);
  return increment;
}

template <int K, class Real>
SHARPWAVE_INLINE Increments<Real> blend(const Real* jumps, bool z_weights) {
  Differences<K, Real> differences(jumps);
  auto roughness = indicators(differences);
  auto boosts =
      bounded_ratios(z_weights ? abs(tau(roughness)) : roughness[0] + roughness[K - 1], roughness);
  SHARPWAVE_UNROLL
  for (int k = 0; k < K; ++k)
    boosts[k] = z_weights ? mul_add(boosts[k], boosts[k], 1.0) : square(boosts[k]);
  return {mean_candidate<true>(differences, boosts), mean_candidate<false>(differences, boosts)};
}

template <int K, class Real>
SHARPWAVE_INLINE Increments<Real> around(const Real* jumps, bool z_weights, bool reverts_to_weno5) {
  if (reverts_to_weno5) return blend_with_weno5<K>(jumps);
  if constexpr (K > 3) {
    return blend<K>(jumps, z_weights);
  } else {
    Vec<Real, 4> j{jumps[0], jumps[1], jumps[2], jumps[3]};
    auto sixfold = z_weights ? FifthOrder<true>().of_cell(j) : Weno5().of_cell(j);
    return {Weno5::scale * sixfold.forward, Weno5::scale * sixfold.backward};
  }
}

}  // namespace wide_weno

/// For a kernel that is compiled for its order and weights.
template <int Order, bool ZWeights, bool RevertsToWeno5>
struct WenoOfOrder {
  static constexpr int reach = (Order + 1) / 2;
  static constexpr double scale = 1;
  template <class Real>
  using Jumps = Vec<Real, 2 * reach - 2>;

  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_cell(const Jumps<Real>& jumps) const {
    return Order == 5 ? around(jumps.entries) : both(jumps.entries);
  }

  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_sides(const Jumps<Real>& below,
                                             const Jumps<Real>& above) const {
    return facing_edges(below.entries, above.entries);
  }

  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_face(const Vec<Real, 2 * reach - 1>& jumps) const {
    return shared_edges(jumps.entries);
  }

 private:
  template <class Real>
  static SHARPWAVE_INLINE Increments<Real> around(const Real* jumps) {
    return wide_weno::around<reach>(jumps, ZWeights, RevertsToWeno5);
  }

  template <class Real>
  static SHARPWAVE_OUTLINE Increments<Real> both(const Real* jumps) {
    return around(jumps);
  }

  template <class Real>
  static SHARPWAVE_OUTLINE Increments<Real> facing_edges(const Real* below, const Real* above) {
    return {around(below).forward, around(above).backward};
  }

  template <class Real>
  static SHARPWAVE_OUTLINE Increments<Real> shared_edges(const Real* jumps) {
    return {around(jumps).forward, around(jumps + 1).backward};
  }
};

/// The same bits from one kernel for all orders and weights, for programs that compile nothing.
struct WenoWide {
  static constexpr int reach = 5;
  static constexpr double scale = 1;
  int order;
  bool z_weights;
  bool reverts_to_weno5 = false;

  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_cell(const Vec<Real, 8>& jumps) const {
    return around(jumps.entries + 4, *this);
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
    if (wide.order == 5)
      return wide_weno::around<3>(jumps - 2, wide.z_weights, wide.reverts_to_weno5);
    if (wide.order == 7)
      return wide_weno::around<4>(jumps - 3, wide.z_weights, wide.reverts_to_weno5);
    return wide_weno::around<5>(jumps - 4, wide.z_weights, wide.reverts_to_weno5);
  }
};

}  // namespace sharpwave
