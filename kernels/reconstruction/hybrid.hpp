// Hybrid weights: the linear stencil at a face where the data are smooth, and WENO at any other.
// The linear stencil is the same in every basis, so it needs no eigenvectors and no division.
#pragma once

#include "kernels/reconstruction/component.hpp"
#include "kernels/reconstruction/weno_table.hpp"

namespace sharpwave {
namespace hybrid {

/// Data are smooth if their two highest differences add up to less than this share of the stencil's
/// two outermost jumps. A lone step gives at least 2, and a sine of N cells at most 20 / N².
constexpr double tolerance = 0.03;

SHARPWAVE_INLINE constexpr double binomial(int n, int k) {
  double result = k >= 0 && k <= n ? 1 : 0;
  for (int i = 0; i < k; ++i) result = result * (n - i) / (i + 1);
  return result;
}

template <class Real>
struct Linear {
  Increments<Real> increments;
  Mask<Real> is_smooth;
};

/// From the jumps around a face, for 2K cells. `level` is the size of the values, whose round-off
/// is no roughness. Jumps enter in pairs, so that a mirror image is rounded alike.
template <int K, class Real>
SHARPWAVE_INLINE Linear<Real> linear(const Vec<Real, 2 * K - 1>& jumps, const Real& level) {
  constexpr WenoTable<K> table;
  constexpr int middle = K - 1;
  Real even = table.linear[middle] * jumps[middle];
  Real highest = binomial(2 * middle, middle) * jumps[middle];
  Real odd(0.0), next(0.0);
  SHARPWAVE_UNROLL
  for (int k = 1; k <= middle; ++k) {
    const Real sum = jumps[middle + k] + jumps[middle - k];
    const Real gap = jumps[middle + k] - jumps[middle - k];
    const double ahead = k < middle ? table.linear[middle + k] : 0.0;
    const double behind = table.linear[middle - k];
    const double sign = k % 2 == 0 ? 1 : -1;
    const double weight = sign * binomial(2 * middle, middle + k);
    even = mul_add(0.5 * (ahead + behind), sum, even);
    highest = mul_add(weight, sum, highest);
    odd = k == 1 ? 0.5 * (ahead - behind) * gap : mul_add(0.5 * (ahead - behind), gap, odd);
    next = k == 1 ? weight / middle * gap : mul_add(weight * k / middle, gap, next);
  }
  const Real size = abs(jumps[0]) + abs(jumps[2 * middle]);
  constexpr double round_off = (1 << (2 * K)) * by_precision<Real>(DBL_EPSILON, FLT_EPSILON);
  return {{even + odd, even - odd},
          abs(highest) + abs(next) <=
              mul_add(tolerance, size, mul_add(round_off, abs(level), least_of<Real>))};
}

/// The linear values of all variables, or what `rough()` gives if any of them is not smooth.
template <int K, class Line, class Jump, class Allowed, class Rough>
SHARPWAVE_INLINE auto states(const Line& line, const Jump& jump, Allowed is_smooth,
                             const Rough& rough) {
  FaceValues<decltype(line.q(0))> values{line.q(-1), line.q(0)};
  SHARPWAVE_UNROLL
  for (int v = 0; v < decltype(values.left)::size; ++v) {
    Vec<typename Line::Real, 2 * K - 1> jumps;
    SHARPWAVE_UNROLL
    for (int k = 1 - K; k < K; ++k) jumps[k + K - 1] = jump(k)[v];
    auto found = linear<K>(jumps, values.left[v] + values.right[v]);
    is_smooth = is_smooth && found.is_smooth;
    values.left[v] += found.increments.forward;
    values.right[v] = values.right[v] - found.increments.backward;
  }
  if (SHARPWAVE_RARELY(!all(is_smooth))) {
    auto limited = rough();
    values = {select(is_smooth, values.left, limited.left),
              select(is_smooth, values.right, limited.right)};
  }
  return values;
}

/// Whether no material varies by a tenth across the stencil. If one does, sound needs its jumps
/// carried to be stable, however smooth it is.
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
  SHARPWAVE_INLINE auto states(const Eq& equation, const Line& line,
                               const Records& /*records*/) const {
    Mask<typename Line::Real> is_allowed(true);
    if constexpr (Eq::carries_sound) is_allowed = hybrid::has_even_material<reach>(line);
    return hybrid::states<reach>(
        line, [&](int k) { return line.q(k) - line.q(k - 1); }, is_allowed,
        [&] { return limited_states(equation, line.afresh()); });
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
    auto found = hybrid::linear<reach>(jumps, Real(0.0));
    Increments<Real> result{1 / scale * found.increments.forward,
                            1 / scale * found.increments.backward};
    if (all(found.is_smooth)) return result;
    auto rough = limited.of_face(jumps);
    return {select(found.is_smooth, result.forward, rough.forward),
            select(found.is_smooth, result.backward, rough.backward)};
  }
};

template <class Weno>
constexpr bool is_hybrid = false;
template <class Weno>
inline constexpr bool is_hybrid<HybridWeights<Weno>> = true;

}  // namespace sharpwave
