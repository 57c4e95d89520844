// Divisions and roots of operands that are known to be in range.
//
// A CPU does these in hardware. On an NVIDIA GPU each is Newton's method from a rough first value,
// and the compiler adds a test and a branch for zero, infinite and subnormal operands. Instructions
// cannot overlap across that branch, and these functions leave it out. Doubles get the same results
// but for a rare last bit. Floats take the first value, which is right to their last bit or two.
// A divisor and its reciprocal must be normal numbers, or the result may be NaN.
#pragma once

#include "kernels/numbers/number.hpp"

namespace sharpwave {

template <class Real>
constexpr bool is_gpu_number =
#ifdef __CUDA_ARCH__
    std::is_same_v<Real, double> || std::is_same_v<Real, Single>;
#else
    false;
#endif

/// Of a double, these two have about 20 bits.
template <class Real>
SHARPWAVE_INLINE Real first_reciprocal(Real a) {
#ifdef __CUDA_ARCH__
  if constexpr (is_single<Real>) {
    asm("rcp.approx.ftz.f32 %0, %0;" : "+f"(a.value));
  } else {
    asm("rcp.approx.ftz.f64 %0, %0;" : "+d"(a));
  }
#endif
  return a;
}

template <class Real>
SHARPWAVE_INLINE Real first_reciprocal_root(Real a) {
#ifdef __CUDA_ARCH__
  if constexpr (is_single<Real>) {
    asm("rsqrt.approx.ftz.f32 %0, %0;" : "+f"(a.value));
  } else {
    asm("rsqrt.approx.ftz.f64 %0, %0;" : "+d"(a));
  }
#endif
  return a;
}

/// To within the last bit or two.
template <class Real>
SHARPWAVE_INLINE Real near_reciprocal(const Real& a) {
  Real inverse = first_reciprocal(a);
  if constexpr (!is_single<Real>) {
    const Real error = mul_add(-a, inverse, 1.0);
    inverse = mul_add(inverse, mul_add(error, error, error), inverse);
  }
  return inverse;
}

template <class Top, class Real>
SHARPWAVE_INLINE Real quick_quotient(const Top& a, const Real& b) {
  if constexpr (!is_gpu_number<Real>) {
    return a / b;
  } else if constexpr (is_single<Real>) {
    return a * near_reciprocal(b);
  } else {
    const Real inverse = near_reciprocal(b);
    const Real near = a * inverse;
    return mul_add(mul_add(-b, near, Real(a)), inverse, near);
  }
}

template <class Real>
SHARPWAVE_INLINE Real quick_reciprocal(const Real& a) {
  return quick_quotient(1.0, a);
}

/// Of zero too.
template <class Real>
SHARPWAVE_INLINE Real quick_sqrt(const Real& a) {
  if constexpr (!is_gpu_number<Real>) {
    return sqrt(a);
  } else if constexpr (is_single<Real>) {
    return a * first_reciprocal_root(a + FLT_MIN);
  } else {
    const Real first = first_reciprocal_root(a + DBL_MIN);
    const Real error = mul_add(-a, first * first, 1.0);
    const Real inverse = mul_add(first * error, mul_add(0.375, error, 0.5), first);
    const Real near = a * inverse;
    return mul_add(mul_add(-near, near, a), 0.5 * inverse, near);
  }
}

}  // namespace sharpwave
