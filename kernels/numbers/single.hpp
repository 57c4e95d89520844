// A float for formulas that are written with double literals. With a plain float, `0.5 * x` would
// be computed in double precision, which most GPUs do 32 to 64 times more slowly.
#pragma once

#include <cmath>
#include <type_traits>

#include "kernels/numbers/portability.hpp"

namespace sharpwave {

struct Single {
  float value;

  Single() = default;
  template <class T, class = std::enable_if_t<std::is_arithmetic_v<T>>>
  SHARPWAVE_INLINE constexpr Single(T number) : value(static_cast<float>(number)) {}

#define SHARPWAVE_OPERATOR(op)                                                                  \
  friend SHARPWAVE_INLINE Single operator op(Single a, Single b) { return a.value op b.value; } \
  friend SHARPWAVE_INLINE Single& operator op##=(Single& a, Single b) { return a = a op b; }
  SHARPWAVE_OPERATOR(+)
  SHARPWAVE_OPERATOR(-)
  SHARPWAVE_OPERATOR(*)
  SHARPWAVE_OPERATOR(/)
#undef SHARPWAVE_OPERATOR

#define SHARPWAVE_COMPARISON(op) \
  friend SHARPWAVE_INLINE bool operator op(Single a, Single b) { return a.value op b.value; }
  SHARPWAVE_COMPARISON(<)
  SHARPWAVE_COMPARISON(>)
  SHARPWAVE_COMPARISON(<=)
  SHARPWAVE_COMPARISON(>=)
  SHARPWAVE_COMPARISON(==)
  SHARPWAVE_COMPARISON(!=)
#undef SHARPWAVE_COMPARISON

  // Those of the library that a user's equation may call, as it would on a double or a pack.
#define SHARPWAVE_FUNCTION(name) \
  friend SHARPWAVE_INLINE Single name(Single a) { return ::name##f(a.value); }
  SHARPWAVE_FUNCTION(sqrt)
  SHARPWAVE_FUNCTION(cbrt)
  SHARPWAVE_FUNCTION(floor)
  SHARPWAVE_FUNCTION(exp)
  SHARPWAVE_FUNCTION(expm1)
  SHARPWAVE_FUNCTION(log)
  SHARPWAVE_FUNCTION(sin)
  SHARPWAVE_FUNCTION(cos)
  SHARPWAVE_FUNCTION(tanh)
#undef SHARPWAVE_FUNCTION

  friend SHARPWAVE_INLINE Single pow(Single a, Single b) { return ::powf(a.value, b.value); }
  friend SHARPWAVE_INLINE Single operator-(Single a) { return -a.value; }
  friend SHARPWAVE_INLINE Single abs(Single a) { return ::fabsf(a.value); }
  friend SHARPWAVE_INLINE Single min(Single a, Single b) { return ::fminf(a.value, b.value); }
  friend SHARPWAVE_INLINE Single max(Single a, Single b) { return ::fmaxf(a.value, b.value); }
  friend SHARPWAVE_INLINE Single select(bool which, Single yes, Single no) {
    return which ? yes : no;
  }
  friend SHARPWAVE_INLINE Single mul_add(Single a, Single b, Single c) {
    return ::fmaf(a.value, b.value, c.value);
  }
  friend SHARPWAVE_INLINE void store(float* to, Single a) { *to = a.value; }
  friend SHARPWAVE_INLINE float largest_lane(Single a) { return a.value; }
  friend SHARPWAVE_INLINE float sum_of_lanes(Single a) { return a.value; }
};

}  // namespace sharpwave
