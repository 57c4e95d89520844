// The functions of a formula, for either number type. No lane's result depends on another lane, or
// results would depend on tiles and ranks.
#pragma once

#include "kernels/numbers/vec.hpp"

namespace sharpwave::maths {

#ifdef SHARPWAVE_GPU
#define SHARPWAVE_FOR_PACKS(...)
#else
// These are long, so they are called and not copied; `const` lets equal calls be made once.
#define SHARPWAVE_FOR_PACKS(...) inline __attribute__((noinline, const)) Pack __VA_ARGS__

namespace detail {

/// sin(a + quarter_turns π/2). The library reduces an angle in a way that depends on the whole
/// pack, so it is given only small ones.
inline Pack turned_sine(const Pack& a, double quarter_turns) {
  // π/2 in three parts, of which the first two have so few bits that their products are exact.
  constexpr double first = 0x1.921fb544p+0;
  constexpr double second = 0x1.0b4611a6p-34;
  constexpr double third = 0x1.3198a2e037073p-69;
  const Pack n = xsimd::nearbyint(M_2_PI * a);
  const Pack rest = mul_add(-third, n, mul_add(-second, n, mul_add(-first, n, a)));
  const auto [sine, cosine] = xsimd::sincos(max(min(rest, 1.0), -1.0));
  const Pack turns = 0.25 * (n + quarter_turns);
  const Pack phase = turns - xsimd::floor(turns);
  const Pack size = select(phase == 0.25 || phase == 0.75, cosine, sine);
  return select(phase >= 0.5, -size, size) + 0.0 * a;  // which is NaN unless a is finite
}

}  // namespace detail
#endif

#define SHARPWAVE_FUNCTION(name, of_pack)                      \
  SHARPWAVE_INLINE double name(double a) { return ::name(a); } \
  SHARPWAVE_FOR_PACKS(name(Pack a) { return of_pack; })

SHARPWAVE_FUNCTION(exp, select(a == a, xsimd::exp(a), a))
SHARPWAVE_FUNCTION(expm1, xsimd::expm1(a))
SHARPWAVE_FUNCTION(log, select(a >= 0.0, xsimd::log(a), NAN))
SHARPWAVE_FUNCTION(log10, M_LOG10E* maths::log(a))
SHARPWAVE_FUNCTION(sin, detail::turned_sine(a, 0))
SHARPWAVE_FUNCTION(cos, detail::turned_sine(a, 1))
SHARPWAVE_FUNCTION(tan, maths::sin(a) / maths::cos(a))
SHARPWAVE_FUNCTION(asin, xsimd::asin(a))
SHARPWAVE_FUNCTION(acos, xsimd::acos(a))
SHARPWAVE_FUNCTION(atan, xsimd::atan(a))
SHARPWAVE_FUNCTION(sinh, xsimd::sinh(a))
SHARPWAVE_FUNCTION(cosh, xsimd::cosh(a))
SHARPWAVE_FUNCTION(tanh, xsimd::tanh(a))
SHARPWAVE_FUNCTION(erf, xsimd::erf(a))
#undef SHARPWAVE_FUNCTION

template <class Real>
SHARPWAVE_INLINE Real sqrt(const Real& a) {
  using sharpwave::sqrt;
  return sqrt(a);
}

template <class Real>
SHARPWAVE_INLINE Real floor(const Real& a) {
  using ::floor;
  return floor(a);
}

#ifndef SHARPWAVE_GPU
/// For the functions whose special cases the library's packs do not keep.
inline Pack lane_by_lane(double (*f)(double, double), const Pack& a, const Pack& b) {
  double first[lanes<Pack>];
  double second[lanes<Pack>];
  store(first, a);
  store(second, b);
  for (int n = 0; n < lanes<Pack>; ++n) first[n] = f(first[n], second[n]);
  return load<Pack>(first);
}
#endif

SHARPWAVE_INLINE double atan2(double a, double b) { return ::atan2(a, b); }
SHARPWAVE_FOR_PACKS(atan2(Pack a, Pack b) { return lane_by_lane(::atan2, a, b); })

SHARPWAVE_INLINE double pow(double a, double b) { return ::pow(a, b); }
SHARPWAVE_FOR_PACKS(pow(Pack a, Pack b) { return lane_by_lane(::pow, a, b); })
#undef SHARPWAVE_FOR_PACKS

/// In single precision. A CPU takes the functions of doubles, which keep their special cases.
#ifdef SHARPWAVE_GPU
#define SHARPWAVE_IN_SINGLE(name) \
  SHARPWAVE_INLINE Single name(Single a) { return ::name##f(a.value); }
#define SHARPWAVE_IN_SINGLE_OF_TWO(name) \
  SHARPWAVE_INLINE Single name(Single a, Single b) { return ::name##f(a.value, b.value); }
#else
inline __attribute__((noinline, const)) SinglePack through_doubles(Pack (*f)(Pack, Pack),
                                                                   SinglePack a, SinglePack b) {
  constexpr int count = lanes<SinglePack>;
  float floats[2][count];
  double doubles[2][count];
  store(floats[0], a);
  store(floats[1], b);
  for (int n = 0; n < 2 * count; ++n) doubles[n / count][n % count] = floats[n / count][n % count];
  for (int n = 0; n < count; n += lanes<Pack>)
    store(doubles[0] + n, f(load<Pack>(doubles[0] + n), load<Pack>(doubles[1] + n)));
  for (int n = 0; n < count; ++n) floats[0][n] = static_cast<float>(doubles[0][n]);
  return load<SinglePack>(floats[0]);
}
#define SHARPWAVE_IN_SINGLE(name)                                              \
  inline SinglePack name(const SinglePack& a) {                                \
    return through_doubles([](Pack x, Pack) { return maths::name(x); }, a, a); \
  }
#define SHARPWAVE_IN_SINGLE_OF_TWO(name)                             \
  inline SinglePack name(const SinglePack& a, const SinglePack& b) { \
    return through_doubles(maths::name, a, b);                       \
  }
#endif
SHARPWAVE_IN_SINGLE(exp)
SHARPWAVE_IN_SINGLE(expm1)
SHARPWAVE_IN_SINGLE(log)
SHARPWAVE_IN_SINGLE(log10)
SHARPWAVE_IN_SINGLE(sin)
SHARPWAVE_IN_SINGLE(cos)
SHARPWAVE_IN_SINGLE(tan)
SHARPWAVE_IN_SINGLE(asin)
SHARPWAVE_IN_SINGLE(acos)
SHARPWAVE_IN_SINGLE(atan)
SHARPWAVE_IN_SINGLE(sinh)
SHARPWAVE_IN_SINGLE(cosh)
SHARPWAVE_IN_SINGLE(tanh)
SHARPWAVE_IN_SINGLE(erf)
SHARPWAVE_IN_SINGLE_OF_TWO(atan2)
SHARPWAVE_IN_SINGLE_OF_TWO(pow)
#undef SHARPWAVE_IN_SINGLE
#undef SHARPWAVE_IN_SINGLE_OF_TWO

}  // namespace sharpwave::maths
