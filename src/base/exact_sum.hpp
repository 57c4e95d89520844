// Sums whose result does not depend on the order of their terms.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>

namespace sharpwave {

/// Adds in fixed point, down to 2^-78 of the largest term. Integer addition is exact, so any
/// division of the terms among threads or ranks gives the same bits.
class ExactSum {
 public:
  /// No term may be larger in size than `bound`. There is room for 2^36 terms.
  explicit ExactSum(double bound)
      : is_finite_(std::isfinite(bound)),
        scale_(is_finite_ && bound > 1e-290 ? std::ldexp(1.0, -std::ilogb(bound)) : 1.0) {}

  void add(double term) {
    if (!is_finite_) return;
    term *= scale_;
    for (std::int64_t& digit : digits) {
      term *= base;
      const auto whole = static_cast<std::int64_t>(term);
      digit += whole;
      term -= static_cast<double>(whole);
    }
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
  static constexpr double base = 1 << 26;
  bool is_finite_;
  double scale_;
};

}  // namespace sharpwave
