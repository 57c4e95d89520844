// The number types of the kernels: `double` on a GPU, a SIMD `Pack` on a CPU. Code written with
// the functions below serves both; a comparison gives a mask, and a branch becomes `select`.
#pragma once

#include <cfloat>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>

#include "kernels/machine/portability.hpp"

#ifndef SHARPWAVE_GPU
#include <xsimd/xsimd.hpp>
#endif

namespace sharpwave {

/// The most lanes that any number type has. Rows are padded to a multiple of it.
constexpr int max_lanes = 8;

/// Keeps a denominator that may vanish away from zero.
constexpr double tiny = 1e-150;

template <class Real>
constexpr int lanes = sizeof(Real) / sizeof(double);

template <class Real>
using Mask = decltype(std::declval<Real>() < std::declval<Real>());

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
  return a < b ? a : b;
}
template <class = void>
SHARPWAVE_INLINE double max(double a, double b) {
  return a > b ? a : b;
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
/// For a ≥ 0; zero gives 2^1023.
template <class Integer, class Real>
SHARPWAVE_INLINE Real reciprocal_of_bits(Real a) {
  Integer bits;
  memcpy(static_cast<void*>(&bits), &a, sizeof a);
  bits = Integer(std::int64_t{0x7FE} << 52) - bits;
  memcpy(static_cast<void*>(&a), &bits, sizeof a);
  return a;
}

SHARPWAVE_INLINE double rough_reciprocal(double a) { return reciprocal_of_bits<std::int64_t>(a); }

template <class Real>
SHARPWAVE_INLINE Real load(const double* from) {
  if constexpr (lanes<Real> == 1) {
    return *from;
  } else {
    return Real::load_unaligned(from);
  }
}

/// first, first + 1, ... across the lanes.
template <class Real>
SHARPWAVE_INLINE Real lane_indices(int first) {
  const double steps[max_lanes] = {0, 1, 2, 3, 4, 5, 6, 7};
  return load<Real>(steps) + static_cast<double>(first);
}

#ifdef SHARPWAVE_GPU
using Pack = double;
constexpr bool divides_quickly = false;
#else
using Pack = xsimd::batch<double>;
static_assert(max_lanes % lanes<Pack> == 0);

/// Whether a second division is cheaper than waiting for the three products that would save it.
/// With AVX-512 a division takes as long as thirty products, and with AVX2 as ten to sixteen.
constexpr bool divides_quickly = lanes<Pack> <= 4;

// These are no templates, so that either argument may be a plain double.
SHARPWAVE_INLINE Pack min(const Pack& a, const Pack& b) { return xsimd::min(a, b); }
SHARPWAVE_INLINE Pack max(const Pack& a, const Pack& b) { return xsimd::max(a, b); }
SHARPWAVE_INLINE Pack mul_add(const Pack& a, const Pack& b, const Pack& c) {
#if defined(__AVX512F__) && XSIMD_VERSION_MAJOR < 9
  return _mm512_fmadd_pd(a, b, c);  // xsimd 8 lacks this one instruction, and would not fuse
#else
  return xsimd::fma(a, b, c);
#endif
}
SHARPWAVE_INLINE Pack select(const Mask<Pack>& which, const Pack& yes, const Pack& no) {
  return xsimd::select(which, yes, no);
}
SHARPWAVE_INLINE Pack rough_reciprocal(const Pack& a) {
  return reciprocal_of_bits<xsimd::batch<std::int64_t> >(a);
}
SHARPWAVE_INLINE void store(double* to, const Pack& a) { a.store_unaligned(to); }
SHARPWAVE_INLINE double sum_of_lanes(const Pack& a) {
#if XSIMD_VERSION_MAJOR < 9
  return xsimd::hadd(a);
#else
  return xsimd::reduce_add(a);
#endif
}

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

SHARPWAVE_INLINE double largest_lane(const Pack& a) {
  double values[lanes<Pack>];
  store(values, a);
  double largest = values[0];
  for (const double value : values) largest = max(largest, value);
  return largest;
}
#endif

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
  return abs(a) <= Real(DBL_MAX);
}

}  // namespace sharpwave
