// Hybrid weights: the linear stencil at a face where the data are smooth, and WENO at any other.
// The linear stencil is the same in every basis, so it needs no eigenvectors and no division.
#pragma once

#include "kernels/reconstruction/component.hpp"
#include "kernels/reconstruction/weno_table.hpp"

namespace sharpwave {
namespace hybrid {

/// One variable in the 2K cells around a face, taken in pairs so that a mirror image is rounded
/// alike. Pair k lies k cells from the face on each side.
template <class Real, int K>
struct Pairs {
  Vec<Real, K> rise;  // from the lower cell of a pair to the upper
  Vec<Real, K> bend;  // their sum, less that of pair 0
  Real level;         // the sum of pair 0

  template <class Value>
  static SHARPWAVE_INLINE Pairs of_cells(const Value& value) {
    Pairs pairs;
    pairs.level = value(0) + value(-1);
    SHARPWAVE_UNROLL
    for (int k = 0; k < K; ++k) {
      pairs.rise[k] = value(k) - value(-1 - k);
      pairs.bend[k] = (value(k) + value(-1 - k)) - pairs.level;
    }
    return pairs;
  }

  template <class Jump>
  static SHARPWAVE_INLINE Pairs of_jumps(const Jump& jump, const Real& level) {
    Pairs pairs{{jump(0)}, {Real(0.0)}, level};
    SHARPWAVE_UNROLL
    for (int k = 1; k < K; ++k) {
      pairs.rise[k] = pairs.rise[k - 1] + (jump(k) + jump(-k));
      pairs.bend[k] = pairs.bend[k - 1] + (jump(k) - jump(-k));
    }
    return pairs;
  }
};

/// The linear stencils give mean ∓ half_gap on the two sides of the face.
template <class Real>
struct Linear {
  Real mean, half_gap;
  Mask<Real> is_smooth;
};

/// `midpoint` is the mean of pair 0, or zero if only the increments are wanted.
template <class Real, int K>
SHARPWAVE_INLINE Linear<Real> linear(const Pairs<Real, K>& pairs, Real midpoint) {
  constexpr WenoTable<K> table;
  // The two highest differences: that of all cells, and the sum of those of all but one.
  Real odd = pairs.rise[K - 1];
  Real even = pairs.bend[K - 1];
  double weight = 1;  // the binomial coefficients of 2K - 1, with alternating signs
  SHARPWAVE_UNROLL
  for (int k = K - 2; k >= 0; --k) {
    weight = -weight * (K + k + 1) / (K - 1 - k);
    odd = mul_add(weight, pairs.rise[k], odd);
    if (k > 0) even = mul_add(weight * (2 * k + 1) / (2 * K - 1), pairs.bend[k], even);
  }
  SHARPWAVE_UNROLL
  for (int k = K - 1; k > 0; --k) {
    const auto of_jump = [&](int n) { return n >= 0 && n < 2 * K - 2 ? table.linear[n] : 0.0; };
    const auto of_cell = [&](int n) { return of_jump(n + K - 1) - of_jump(n + K); };
    midpoint = mul_add(0.5 * (of_cell(k) + of_cell(-1 - k)), pairs.bend[k], midpoint);
  }

  // The data are smooth if those differences are this small beside the outermost pair, or are
  // round-off. A lone step gives a ratio of 1 or more; at order 5 a sine of N cells gives 13 / N².
  constexpr double tolerance = 0.1 / (K * (K - 1));
  constexpr double noise = (1 << (2 * K)) * by_precision<Real>(DBL_EPSILON, FLT_EPSILON);
  const Real size = mul_add(
      pairs.rise[K - 1], pairs.rise[K - 1],
      mul_add(pairs.bend[K - 1], pairs.bend[K - 1], square(noise / tolerance * pairs.level)));
  return {midpoint, -0.5 * table.linear[0] * odd,
          mul_add(odd, odd, square(even)) <= tolerance * tolerance * size};
}

template <class Real, int K>
SHARPWAVE_INLINE Increments<Real> increments(const Pairs<Real, K>& pairs, Mask<Real>& is_smooth) {
  auto found = linear(pairs, Real(0.0));
  is_smooth = is_smooth && found.is_smooth;
  const Real half = mul_add(0.5, pairs.rise[0], negated(found.half_gap));
  return {half + found.mean, half - found.mean};
}

template <class V, class Real>
struct LinearStates {
  FaceValues<V> values;
  Mask<Real> is_smooth;

  /// Where a face is not smooth, it takes the values that `rough()` gives.
  template <class Rough>
  SHARPWAVE_INLINE FaceValues<V> or_else(const Rough& rough) const {
    if (all(is_smooth)) return values;
    auto limited = rough();
    return {select(is_smooth, values.left, limited.left),
            select(is_smooth, values.right, limited.right)};
  }
};

/// From the jumps around a face, of which jump(0) is its own.
template <int K, class Line, class Jump>
SHARPWAVE_INLINE auto states_from_jumps(const Line& line, const Jump& jump) {
  using Real = typename Line::Real;
  LinearStates<decltype(jump(0)), Real> found{{line.q(-1), line.q(0)}, Mask<Real>(true)};
  SHARPWAVE_UNROLL
  for (int v = 0; v < decltype(jump(0))::size; ++v) {
    Real& left = found.values.left[v];
    Real& right = found.values.right[v];
    auto by = increments(Pairs<Real, K>::of_jumps([&](int k) { return jump(k)[v]; }, left + right),
                         found.is_smooth);
    left = left + by.forward;
    right = right - by.backward;
  }
  return found;
}

/// Whether no material varies by a tenth across the stencil. If one does, an equation may need its
/// jumps carried to be stable, however smooth it is.
template <int K, class Line>
SHARPWAVE_INLINE auto has_even_material(const Line& line) {
  Mask<typename Line::Real> is_even(true);
  SHARPWAVE_UNROLL
  for (int m = 0; m < decltype(line.material(0))::size; ++m) {
    auto least = line.material_field(m, -K);
    auto most = least;
    SHARPWAVE_UNROLL
    for (int k = 1 - K; k < K; ++k) {
      least = min(least, line.material_field(m, k));
      most = max(most, line.material_field(m, k));
    }
    is_even = is_even && most < 1.1 * least;
  }
  return is_even;
}

}  // namespace hybrid

/// A reconstruction that does the work of `Limited`, records and all, only at rough faces.
template <class Limited>
struct Hybrid {
  static constexpr int reach = Limited::reach;
  static constexpr int first = 0;
  static constexpr int last = 0;
  static constexpr bool prepares_faces = false;
  static constexpr bool has_costly_states = true;
  Limited limited;

  template <class Eq, class Line>
  SHARPWAVE_INLINE NoRecord prepare(const Eq& /*equation*/, const Line& /*line*/) const {
    return {};
  }

  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto linear_states(const Eq& /*equation*/, const Line& line,
                                      const Records& /*records*/) const {
    using Real = typename Line::Real;
    Mask<Real> is_smooth(true);
    if constexpr (Eq::MaterialRules::is_mixed) is_smooth = hybrid::has_even_material<reach>(line);
    FaceValues<FaceVec<Eq, Real>> values;
    SHARPWAVE_UNROLL
    for (int v = 0; v < num_face_variables<Eq>; ++v) {
      auto pairs = hybrid::Pairs<Real, reach>::of_cells([&](int k) { return line.variable(v, k); });
      auto found = hybrid::linear(pairs, 0.5 * pairs.level);
      is_smooth = is_smooth && found.is_smooth;
      values.left[v] = found.mean - found.half_gap;
      values.right[v] = found.mean + found.half_gap;
    }
    return hybrid::LinearStates<FaceVec<Eq, Real>, Real>{values, is_smooth};
  }

  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto states(const Eq& equation, const Line& line, const Records& records) const {
    return linear_states(equation, line, records).or_else([&] {
      return limited_states(equation, line.afresh());
    });
  }

 private:
  template <class Eq, class Line>
  SHARPWAVE_INLINE auto limited_states(const Eq& equation, const Line& line) const {
    const auto record = [&](int k) { return at_once(limited.prepare(equation, line.along(k))); };
    Vec<decltype(record(0)), Limited::last - Limited::first + 1> records;
    SHARPWAVE_UNROLL
    for (int k = Limited::first; k <= Limited::last; ++k) records[k - Limited::first] = record(k);
    return limited.states(equation, line, [&](int k) { return records[k - Limited::first]; });
  }
};

/// Weights for the reconstructions that keep a steady state. Their jumps are not those of q, so the
/// choice is made once they are known.
template <class Weno>
struct HybridWeights {
  static constexpr int reach = Weno::reach;
  static constexpr double scale = Weno::scale;
  Weno limited;

  template <class Real>
  SHARPWAVE_INLINE Increments<Real> of_face(const Vec<Real, 2 * reach - 1>& jumps) const {
    Mask<Real> is_smooth(true);
    auto linear = hybrid::increments(hybrid::Pairs<Real, reach>::of_jumps(
                                         [&](int k) { return jumps[k + reach - 1]; }, Real(0.0)),
                                     is_smooth);
    linear = {1 / scale * linear.forward, 1 / scale * linear.backward};
    if (all(is_smooth)) return linear;
    auto rough = limited.of_face(jumps);
    return {select(is_smooth, linear.forward, rough.forward),
            select(is_smooth, linear.backward, rough.backward)};
  }
};

template <class Weno>
constexpr bool is_hybrid = false;
template <class Weno>
inline constexpr bool is_hybrid<HybridWeights<Weno>> = true;

/// Whether a reconstruction has `linear_states`.
template <class Reconstruction>
constexpr bool tries_linear_states = false;
template <class Limited>
inline constexpr bool tries_linear_states<Hybrid<Limited>> = true;

}  // namespace sharpwave
