// The stress σ of an elastic body, as a function of s = K ε. So s is continuous where σ is.
#pragma once

#include "kernels/numbers/number.hpp"

namespace sharpwave {

/// σ = exp(s) - 1, or σ = s + β s², which is the linear law if β = 0.
template <class IsExponential, class Number = double>
struct StressLaw {
  IsExponential is_exponential{};
  Number beta = 0;

  template <class Real>
  SHARPWAVE_INLINE Real stress(const Real& s) const {
    return is_exponential ? expm1(s) : mul_add(beta * s, s, s);
  }

  /// dσ/ds, given σ as well.
  template <class Real>
  SHARPWAVE_INLINE Real slope(const Real& s, const Real& sigma) const {
    return is_exponential ? sigma + 1.0 : mul_add(2 * beta, s, 1.0);
  }

  /// The integral of σ - σ(s0) from s0 to s.
  SHARPWAVE_INLINE double work(double s0, double s) const {
    const double d = s - s0;
    if (!is_exponential) return d * d * (0.5 + beta * (s0 + d / 3));
    // The series spares a small d the cancellation.
    return (expm1(s0) + 1) * (abs(d) < 1e-4 ? d * d * (0.5 + d / 6) : expm1(d) - d);
  }
};

}  // namespace sharpwave
