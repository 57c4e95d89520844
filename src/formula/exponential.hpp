// exp, in a form that a compiler can vectorise. Most pulses are Gaussian, and the C library's takes
// half of their set-up. Its error is about one unit in the last place, and the same on every CPU.
#pragma once

#include <cstdint>
#include <cstring>

namespace sharpwave {
namespace detail {

/// A sum with this is rounded to a whole number, which then stands in its last bits.
constexpr double rounder = 0x1.8p52;

inline double two_to_the(double whole) {
  const double sum = whole + rounder;
  std::uint64_t bits = 0;
  std::memcpy(&bits, &sum, sizeof bits);
  bits = (bits + 1023) << 52;
  double result = 0;
  std::memcpy(&result, &bits, sizeof bits);
  return result;
}

}  // namespace detail

/// 2^k e^r with |r| ≤ ln(2) / 2, and Taylor's series to r¹³ (Cody and Waite 1980).
inline double exponential(double argument) {
  using detail::rounder;
  const bool vanishes = argument < -746;
  const double x = vanishes ? 0 : (argument > 710 ? 710 : argument);
  const double k = (x * 1.4426950408889634 + rounder) - rounder;
  // The first part of ln 2 is so short that its product with k is exact.
  const double r = (x - k * 0x1.62e42feep-1) - k * 0x1.a39ef35793c76p-33;
  const double r2 = r * r;
  const double r4 = r2 * r2;
  const double low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
  const double middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
  const double high =
      (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800));
  const double series = 1 + (r + r2 * (low + r4 * (middle + r4 * high)));
  // In two factors, since 2^k itself may be out of range.
  const double half = (0.5 * k + rounder) - rounder;
  const double result = series * detail::two_to_the(half) * detail::two_to_the(k - half);
  return vanishes ? 0 : result;
}

}  // namespace sharpwave
