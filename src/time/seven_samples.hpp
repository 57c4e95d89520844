// A signal, as seen at seven evenly spaced times.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace sharpwave {

constexpr int signal_samples = 7;

/// The samples, their weights in a sum, or the coefficients of the polynomial through them.
using Seven = std::array<double, signal_samples>;

/// The polynomial that is 1 at first + k, and 0 at the others of first, first + 1, ...
inline Seven lagrange_polynomial(int k, int first) {
  Seven polynomial{1};
  for (int j = 0; j < signal_samples; ++j) {
    if (j == k) continue;
    for (int n = signal_samples - 1; n >= 0; --n)
      polynomial[n] = ((n > 0 ? polynomial[n - 1] : 0) - (first + j) * polynomial[n]) / (k - j);
  }
  return polynomial;
}

/// A weighted sum of the departures from one sample, which is 0 to the bit for a constant.
inline double weigh_departures(const Seven& weights, const Seven& samples, int base) {
  double sum = 0;
  for (int k = 0; k < signal_samples; ++k) sum += weights[k] * (samples[k] - samples[base]);
  return sum;
}

/// How far the polynomial can be trusted: 1 if the fifth differences are within `limit` times the
/// first, and 0 from twice that. At a jump they are at least as large as the first.
inline double smoothness(Seven samples, double limit) {
  double first = 0;
  for (int order = 1; order <= 5; ++order) {
    for (int k = 0; k + order < signal_samples; ++k) {
      samples[k] = samples[k + 1] - samples[k];
      if (order == 1) first = std::max(first, std::abs(samples[k]));
    }
  }
  if (first == 0 || !std::isfinite(samples[0] + samples[1])) return 0;
  const double fifth = std::max(std::abs(samples[0]), std::abs(samples[1]));
  return std::clamp(2 - fifth / first / limit, 0.0, 1.0);
}

}  // namespace sharpwave
