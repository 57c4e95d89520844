// Small vectors of fixed length, held in registers.
//
// Kernels do not declare local vectors and structs `const`: GCC 12 would then keep them in memory,
// which made the shallow water kernels up to a third slower.
#pragma once

#include "kernels/numbers/quick_maths.hpp"

namespace sharpwave {

template <class T, int N>
struct Vec {
  static constexpr int size = N;
  T entries[N > 0 ? N : 1];

  SHARPWAVE_INLINE constexpr T& operator[](int i) { return entries[i]; }
  SHARPWAVE_INLINE constexpr const T& operator[](int i) const { return entries[i]; }
};

/// A Vec whose entry n is computed, as entry(n), only when it is stored. Then one entry at a time
/// takes up registers.
template <int N, class Entry>
struct Piecewise {
  Entry entry;
};

template <int N, class Entry>
SHARPWAVE_INLINE Piecewise<N, Entry> piecewise(const Entry& entry) {
  return {entry};
}

/// What a record is once it has been stored.
template <class Record>
SHARPWAVE_INLINE Record at_once(const Record& record) {
  return record;
}

template <int N, class Entry>
SHARPWAVE_INLINE auto at_once(const Piecewise<N, Entry>& record) {
  Vec<decltype(record.entry(0)), N> result;
  SHARPWAVE_UNROLL
  for (int n = 0; n < N; ++n) result[n] = record.entry(n);
  return result;
}

template <class Real, int N>
SHARPWAVE_INLINE Vec<Real, N> zeros() {
  Vec<Real, N> result;
  SHARPWAVE_UNROLL
  for (int i = 0; i < N; ++i) result[i] = Real(0.0);
  return result;
}

template <class Real, int N>
SHARPWAVE_INLINE Vec<Real, N> operator+(const Vec<Real, N>& a, const Vec<Real, N>& b) {
  Vec<Real, N> result;
  SHARPWAVE_UNROLL
  for (int i = 0; i < N; ++i) result[i] = a[i] + b[i];
  return result;
}

template <class Real, int N>
SHARPWAVE_INLINE Vec<Real, N> operator-(const Vec<Real, N>& a, const Vec<Real, N>& b) {
  Vec<Real, N> result;
  SHARPWAVE_UNROLL
  for (int i = 0; i < N; ++i) result[i] = a[i] - b[i];
  return result;
}

template <class Factor, class Real, int N>
SHARPWAVE_INLINE Vec<Real, N> operator*(const Factor& factor, const Vec<Real, N>& a) {
  Vec<Real, N> result;
  SHARPWAVE_UNROLL
  for (int i = 0; i < N; ++i) result[i] = factor * a[i];
  return result;
}

template <class Factor, class Real, int N>
SHARPWAVE_INLINE Vec<Real, N> mul_add(const Factor& factor, const Vec<Real, N>& a,
                                      const Vec<Real, N>& b) {
  Vec<Real, N> result;
  SHARPWAVE_UNROLL
  for (int i = 0; i < N; ++i) result[i] = mul_add(factor, a[i], b[i]);
  return result;
}

template <class Real, int N>
SHARPWAVE_INLINE Real dot(const Vec<Real, N>& a, const Vec<Real, N>& b) {
  Real sum = a[0] * b[0];
  SHARPWAVE_UNROLL
  for (int i = 1; i < N; ++i) sum = mul_add(a[i], b[i], sum);
  return sum;
}

template <class Real, int N>
SHARPWAVE_INLINE Vec<Real, N> select(const Mask<Real>& which, const Vec<Real, N>& yes,
                                     const Vec<Real, N>& no) {
  Vec<Real, N> result;
  SHARPWAVE_UNROLL
  for (int i = 0; i < N; ++i) result[i] = select(which, yes[i], no[i]);
  return result;
}

/// 1 / a[i] for every i, from as few divisions as pay. The product of all entries must neither
/// overflow nor underflow. Reversing the entries reverses the result to the bit, so that mirrored
/// problems have mirrored solutions.
template <class Real, int N>
SHARPWAVE_INLINE Vec<Real, N> reciprocals(const Vec<Real, N>& a) {
  if constexpr (N == 1) {
    return {quick_reciprocal(a[0])};
  } else if constexpr (is_single<Real> || (N == 2 && divides_quickly)) {  // floats lack the range
    Vec<Real, N> result;
    SHARPWAVE_UNROLL
    for (int i = 0; i < N; ++i) result[i] = quick_reciprocal(a[i]);
    return result;
  } else {
    Vec<Real, (N + 1) / 2> pairs;
    SHARPWAVE_UNROLL
    for (int i = 0; i < N / 2; ++i) pairs[i] = a[i] * a[N - 1 - i];
    if constexpr (N % 2 == 1) pairs[N / 2] = a[N / 2];
    auto inverse = reciprocals(pairs);

    Vec<Real, N> result;
    SHARPWAVE_UNROLL
    for (int i = 0; i < N / 2; ++i) {
      result[i] = inverse[i] * a[N - 1 - i];
      result[N - 1 - i] = inverse[i] * a[i];
    }
    if constexpr (N % 2 == 1) result[N / 2] = inverse[N / 2];
    return result;
  }
}

}  // namespace sharpwave
