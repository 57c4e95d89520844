// Sums whose result does not depend on the order of their terms.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "kernels/numbers/portability.hpp"

namespace sharpwave {

/// Adds in fixed point, down to 2^-78 of the largest term. Integer addition is exact, so any
/// division of the terms among threads or ranks gives the same bits.
class ExactSum {
 public:
  /// No term may be larger in size than `bound`. There is room for 2^36 terms.
  explicit ExactSum(double bound)
      : is_finite_(std::isfinite(bound)),
        scale_(is_finite_ && bound > 1e-290 ? std::ldexp(1.0, -std::ilogb(bound)) : 1.0) {}

  void add(double term) { add_to(digits[0], digits[1], digits[2], term); }

  /// The same for digits that are kept elsewhere, as in a kernel.
  SHARPWAVE_INLINE void add_to(std::int64_t& high, std::int64_t& middle, std::int64_t& low,
                               double term) const {
    if (!is_finite_) return;
    term *= scale_;
    high += take_digit(term);
    middle += take_digit(term);
    low += take_digit(term);
  }

  double value() const {
    long double sum = 0;
    for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit) {
      sum = (sum + static_cast<long double>(*digit)) / base;
    }
    return is_finite_ ? static_cast<double>(sum / scale_) : NAN;
  }

  std::array<std::int64_t, 3> digits{};

 private:
  static SHARPWAVE_INLINE std::int64_t take_digit(double& rest) {
    rest *= base;
    const auto whole = static_cast<std::int64_t>(rest);
    rest -= static_cast<double>(whole);
    return whole;
  }

  static constexpr double base = 1 << 26;
  bool is_finite_;
  double scale_;
};

}  // namespace sharpwave
