// The number types of the kernels: `double` on a GPU, a SIMD `Pack` on a CPU. Code written with
// the functions below serves both; a comparison gives a mask, and a branch becomes `select`.
#pragma once

#include <cfloat>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

#include "kernels/numbers/portability.hpp"
#include "kernels/numbers/single.hpp"

#ifndef SHARPWAVE_GPU
#include <xsimd/xsimd.hpp>
#endif

namespace sharpwave {

#ifdef SHARPWAVE_GPU
using Pack = double;
using SinglePack = Single;
#else
using Pack = xsimd::batch<double>;
using SinglePack = xsimd::batch<float>;
#endif

template <class Real>
constexpr bool is_single =
    std::is_same_v<Real, float> || std::is_same_v<Real, Single> || std::is_same_v<Real, SinglePack>;

/// One lane of a number type, as it lies in memory, and as a formula's parameter.
template <class Real>
using Stored = std::conditional_t<is_single<Real>, float, double>;
template <class Real>
using Scalar = std::conditional_t<std::is_same_v<Real, Single>, Single, Stored<Real>>;

template <class Real>
constexpr int lanes = sizeof(Real) / sizeof(Stored<Real>);

/// The most lanes that any number type has.
constexpr int max_lanes = 16;

/// A constant that depends on the range or the round-off of the numbers.
template <class Real>
SHARPWAVE_INLINE constexpr Stored<Real> by_precision(double in_double, double in_single) {
  return static_cast<Stored<Real>>(is_single<Real> ? in_single : in_double);
}

/// Keeps a denominator that may vanish away from zero. Its square does not underflow.
constexpr double tiny = 1e-150;
template <class Real>
constexpr Stored<Real> tiny_of = by_precision<Real>(tiny, 1e-18);
template <class Real>
constexpr Stored<Real> least_of = by_precision<Real>(DBL_MIN, FLT_MIN);
template <class Real>
constexpr Stored<Real> largest_of = by_precision<Real>(DBL_MAX, FLT_MAX);

template <class Real>
using Mask = decltype(std::declval<Real>() < std::declval<Real>());

/// If nvcc sees that `min` or `max` has a constant, it adds five instructions that look for NaN.
SHARPWAVE_INLINE double unseen(double a) {
#ifdef __CUDA_ARCH__
  asm("" : "+d"(a));
#endif
  return a;
}

// Templates, so that under `using namespace sharpwave` they yield to the functions of C or CUDA.
template <class = void>
SHARPWAVE_INLINE double abs(double a) {
  return ::fabs(a);
}
template <class = void>
SHARPWAVE_INLINE double sqrt(double a) {
  return ::sqrt(a);
}
template <class = void>
SHARPWAVE_INLINE double cbrt(double a) {
  return ::cbrt(a);
}
template <class = void>
SHARPWAVE_INLINE double expm1(double a) {
  return ::expm1(a);
}
template <class = void>
SHARPWAVE_INLINE double min(double a, double b) {
  return a < b ? a : unseen(b);
}
template <class = void>
SHARPWAVE_INLINE double max(double a, double b) {
  return a > b ? a : unseen(b);
}
SHARPWAVE_INLINE double select(bool which, double yes, double no) { return which ? yes : no; }
SHARPWAVE_INLINE bool any(bool mask) { return mask; }
SHARPWAVE_INLINE bool all(bool mask) { return mask; }
SHARPWAVE_INLINE double largest_lane(double a) { return a; }
SHARPWAVE_INLINE double sum_of_lanes(double a) { return a; }
SHARPWAVE_INLINE void store(double* to, double a) { *to = a; }

/// a b + c in one instruction. The build forbids the compiler to fuse on its own, because it would
/// round two copies of one formula differently, and results would depend on tiles and ranks.
SHARPWAVE_INLINE double mul_add(double a, double b, double c) { return ::fma(a, b, c); }

/// 1 / a to within an eighth, from one subtraction of integers, which negates the exponent.
/// For a ≥ 0; zero gives the largest power of two.
template <class Integer, class Real>
SHARPWAVE_INLINE Real reciprocal_of_bits(Real a) {
  Integer bits;
  memcpy(static_cast<void*>(&bits), &a, sizeof a);
  if constexpr (is_single<Real>) {
    bits = Integer(std::int32_t{0xFE} << 23) - bits;
  } else {
    bits = Integer(std::int64_t{0x7FE} << 52) - bits;
  }
  memcpy(static_cast<void*>(&a), &bits, sizeof a);
  return a;
}

SHARPWAVE_INLINE double rough_reciprocal(double a) { return reciprocal_of_bits<std::int64_t>(a); }
SHARPWAVE_INLINE Single rough_reciprocal(Single a) { return reciprocal_of_bits<std::int32_t>(a); }

template <class Real>
SHARPWAVE_INLINE Real load(const Stored<Real>* from) {
  if constexpr (lanes<Real> == 1) {
    return *from;
  } else {
    return Real::load_unaligned(from);
  }
}

/// first, first + 1, ... across the lanes.
template <class Real>
SHARPWAVE_INLINE Real lane_indices(int first) {
  const Stored<Real> steps[max_lanes] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  return load<Real>(steps) + static_cast<Stored<Real>>(first);
}

/// The lanes of those that are below `end`.
template <class Real>
SHARPWAVE_INLINE Mask<Real> lanes_below(int first, int end) {
  if constexpr (lanes<Real> == 1) {
    return first < end;
  } else {
    return lane_indices<Real>(first) < static_cast<Stored<Real>>(end);
  }
}

#ifdef SHARPWAVE_GPU
constexpr bool divides_quickly = false;
#else
static_assert(max_lanes % lanes<SinglePack> == 0);

/// Whether a second division is cheaper than waiting for the three products that would save it.
/// With AVX-512 a division takes as long as thirty products, and with AVX2 as eight to sixteen.
constexpr bool divides_quickly = lanes<Pack> <= 4;

namespace packs {

template <class Real>
SHARPWAVE_INLINE Real fused(const Real& a, const Real& b, const Real& c) {
#if defined(__AVX512F__) && XSIMD_VERSION_MAJOR < 9  // xsimd 8 lacks these, and would not fuse
  if constexpr (is_single<Real>) {
    return _mm512_fmadd_ps(a, b, c);
  } else {
    return _mm512_fmadd_pd(a, b, c);
  }
#else
  return xsimd::fma(a, b, c);
#endif
}

template <class Real, class Combine>
SHARPWAVE_INLINE Stored<Real> across_lanes(const Real& a, const Combine& combine) {
  Stored<Real> values[lanes<Real>];
  a.store_unaligned(values);
  Stored<Real> result = values[0];
  for (int n = 1; n < lanes<Real>; ++n) result = combine(result, values[n]);
  return result;
}

}  // namespace packs

// These are no templates, so that any argument may be a plain double.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define SHARPWAVE_PACK_FUNCTIONS(Real, Integer)                                            \
  SHARPWAVE_INLINE Real min(const Real& a, const Real& b) { return xsimd::min(a, b); }     \
  SHARPWAVE_INLINE Real max(const Real& a, const Real& b) { return xsimd::max(a, b); }     \
  SHARPWAVE_INLINE Real mul_add(const Real& a, const Real& b, const Real& c) {             \
    return packs::fused(a, b, c);                                                          \
  }                                                                                        \
  SHARPWAVE_INLINE Real select(const Mask<Real>& which, const Real& yes, const Real& no) { \
    return xsimd::select(which, yes, no);                                                  \
  }                                                                                        \
  SHARPWAVE_INLINE Real rough_reciprocal(const Real& a) {                                  \
    return reciprocal_of_bits<xsimd::batch<Integer>>(a);                                   \
  }                                                                                        \
  SHARPWAVE_INLINE void store(Stored<Real>* to, const Real& a) { a.store_unaligned(to); }  \
  SHARPWAVE_INLINE Stored<Real> sum_of_lanes(const Real& a) {                              \
    return packs::across_lanes(a, [](auto x, auto y) { return x + y; });                   \
  }                                                                                        \
  SHARPWAVE_INLINE Stored<Real> largest_lane(const Real& a) {                              \
    return packs::across_lanes(a, [](auto x, auto y) { return x > y ? x : y; });           \
  }
// NOLINTEND(bugprone-macro-parentheses)
SHARPWAVE_PACK_FUNCTIONS(Pack, std::int64_t)
SHARPWAVE_PACK_FUNCTIONS(SinglePack, std::int32_t)
#undef SHARPWAVE_PACK_FUNCTIONS

/// Below 1, Taylor's series is exact to round-off, and three times as fast as the library.
SHARPWAVE_INLINE Pack expm1(const Pack& a) {
  // The even and the odd terms from a² on, each by Horner's rule.
  double factorial = 121645100408832000.0;  // 19!
  Pack odd(1 / factorial);
  Pack even(19 / factorial);
  SHARPWAVE_UNROLL
  for (int n = 17; n >= 3; n -= 2) {
    factorial /= (n + 1) * (n + 2);
    odd = mul_add(odd, a * a, 1 / factorial);
    even = mul_add(even, a * a, n / factorial);
  }
  const Pack series = mul_add(mul_add(odd, a, even), a * a, a);
  const auto is_small = abs(a) <= 1.0;
  return SHARPWAVE_RARELY(!all(is_small)) ? select(is_small, series, xsimd::expm1(a)) : series;
}
#endif

/// a && b && ..., but with all of them computed. A GPU would branch at each &&.
template <class First, class... Others>
SHARPWAVE_INLINE First all_of(const First& first, const Others&... others) {
  return static_cast<First>((first & ... & others));
}

/// 1 / max(a, b), to within an eighth. For a, b ≥ 0.
template <class Real>
SHARPWAVE_INLINE Real rough_reciprocal_of_larger(const Real& a, const Real& b) {
#ifdef __CUDA_ARCH__
  if constexpr (std::is_same_v<Real, double>) {  // the upper halves tell enough
    return __hiloint2double((0x7FE << 20) - ::max(__double2hiint(a), __double2hiint(b)), 0);
  }
#endif
  return rough_reciprocal(max(a, b));
}

template <class Real>
SHARPWAVE_INLINE Real square(const Real& a) {
  return a * a;
}

/// -a, in the form that the compiler folds into a `mul_add`. It cannot see through a pack's own -a.
template <class Real>
SHARPWAVE_INLINE Real negated(const Real& a) {
  return -1.0 * a;
}

template <class Real>
SHARPWAVE_INLINE Mask<Real> is_finite(const Real& a) {
  return abs(a) <= Real(largest_of<Real>);
}

}  // namespace sharpwave
