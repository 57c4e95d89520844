#include "solver/quadrature.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace sharpwave {
namespace {

/// Five-point Gauss-Legendre quadrature on a cell of width 1.
const std::array<double, 5> gauss_nodes{
    -std::sqrt(5 + 2 * std::sqrt(10.0 / 7)) / 6, -std::sqrt(5 - 2 * std::sqrt(10.0 / 7)) / 6, 0,
    std::sqrt(5 - 2 * std::sqrt(10.0 / 7)) / 6, std::sqrt(5 + 2 * std::sqrt(10.0 / 7)) / 6};

/// Summed as departures from the centre's value, a constant is its own mean to the bit, and
/// mirrored cells have equal means.
double gauss_mean(const double* values) {
  static const double inner = (322 + 13 * std::sqrt(70.0)) / 1800;
  static const double outer = (322 - 13 * std::sqrt(70.0)) / 1800;
  const double middle = values[2];
  return middle + (inner * ((values[1] - middle) + (values[3] - middle)) +
                   outer * ((values[0] - middle) + (values[4] - middle)));
}

/// A cell's ends are probed this far inside it, since a jump that is meant to lie on a face may be
/// rounded to either side.
constexpr double probe_limit = 0.5 - 1e-7;

/// What a line may spend. The costs of the axes multiply, so each gets less where there are more.
struct Effort {
  int bisections;  // to locate one jump
  int splits;
  bool resolves_kinks;
};
constexpr std::array<Effort, 3> effort_by_axes{{{48, 128, true}, {20, 4, false}, {9, 2, false}}};

/// The weights that extrapolate from the Gauss nodes to the upper end.
const std::array<double, 5> to_upper_end = [] {
  std::array<double, 5> weights{1, 1, 1, 1, 1};
  for (int n = 0; n < 5; ++n) {
    for (int m = 0; m < 5; ++m) {
      if (m != n) weights[n] *= (0.5 - gauss_nodes[m]) / (gauss_nodes[n] - gauss_nodes[m]);
    }
  }
  return weights;
}();

/// The mean of a function from -1/2 to 1/2.
class PiecewiseLine {
 public:
  PiecewiseLine(const std::function<double(double)>& f, const Effort& effort)
      : f_(f), effort_(effort) {}

  double mean() { return mean(probe(-0.5), probe(0.5)); }

 private:
  struct Probe {
    double at, value;
  };
  using Values = std::array<double, 7>;  // at the lower end, the nodes, and the upper end

  Probe probe(double at) {
    const double value = f_(std::clamp(at, -probe_limit, probe_limit));
    largest_ = std::max(largest_, std::abs(value));
    return {at, value};
  }

  /// Whether the nodes foretell both ends, or what they miss is below round-off.
  bool is_resolved(const Values& v, double width) const {
    double lower = v[0] - v[3];
    double upper = v[6] - v[3];
    for (int n = 0; n < 5; ++n) {
      lower -= to_upper_end[n] * (v[5 - n] - v[3]);
      upper -= to_upper_end[n] * (v[1 + n] - v[3]);
    }
    const auto [least, most] = std::minmax_element(v.begin(), v.end());
    const double miss = std::max(std::abs(lower), std::abs(upper));
    return !(miss > 1e-5 * (*most - *least) && miss * width > 1e-14 * largest_);
  }

  /// Narrows two probes down to the two sides of a jump, unless their difference melts away.
  std::optional<std::pair<Probe, Probe>> find_jump(Probe below, Probe above) {
    const double difference = std::abs(above.value - below.value);
    for (int n = 0; n < effort_.bisections; ++n) {
      const Probe middle = probe(0.5 * (below.at + above.at));
      const bool is_below =
          std::abs(middle.value - below.value) > std::abs(above.value - middle.value);
      (is_below ? above : below) = middle;
      if (std::abs(above.value - below.value) < 0.3 * difference) return std::nullopt;
    }
    return std::pair(below, above);
  }

  double mean(const Probe& lower, const Probe& upper) {
    const double width = upper.at - lower.at;
    Values at{lower.at, 0, 0, 0, 0, 0, upper.at};
    Values v{lower.value, 0, 0, 0, 0, 0, upper.value};
    for (int n = 0; n < 5; ++n) {
      at[1 + n] = 0.5 * (lower.at + upper.at) + width * gauss_nodes[n];
      v[1 + n] = probe(at[1 + n]).value;
    }
    if (effort_.splits == 0 || is_resolved(v, width)) return gauss_mean(&v[1]);
    --effort_.splits;

    const auto slope = [&](int n) { return std::abs(v[n + 1] - v[n]) / (at[n + 1] - at[n]); };
    int k = 0;
    for (int n = 1; n < 6; ++n) k = slope(n) > slope(k) ? n : k;
    if (const auto jump = find_jump({at[k], v[k]}, {at[k + 1], v[k + 1]})) {
      const auto [below, above] = *jump;
      const bool is_flat_below = std::count(v.begin(), v.begin() + k + 1, below.value) == k + 1;
      const bool is_flat_above = std::count(v.begin() + k + 1, v.end(), above.value) == 6 - k;
      const double split = 0.5 * (below.at + above.at);
      const double first = is_flat_below ? below.value : mean(lower, below);
      const double second = is_flat_above ? above.value : mean(above, upper);
      return ((split - lower.at) * first + (upper.at - split) * second) / width;
    }
    if (!effort_.resolves_kinks) return gauss_mean(&v[1]);
    const double first = mean(lower, {at[3], v[3]});
    return 0.5 * (first + mean({at[3], v[3]}, upper));
  }

  const std::function<double(double)>& f_;
  Effort effort_;
  double largest_ = 0;
};

/// Integrates over the axes up to `axis`, each with line_mean(function of the offset).
template <class LineMean>
double nested_mean(const PointFunction& f, Point center, const Point& widths, int axis,
                   const LineMean& line_mean) {
  while (axis >= 0 && widths[axis] == 0) --axis;
  if (axis < 0) return f(center);
  const double middle = center[axis];
  const auto at = [&](double offset) {
    center[axis] = middle + offset * widths[axis];
    return nested_mean(f, center, widths, axis - 1, line_mean);
  };
  return line_mean(std::cref(at));
}

/// The function's one value, if it has the same at every node and corner.
std::optional<double> constant_value(const PointFunction& f, const Point& center,
                                     const Point& widths) {
  const double middle = f(center);
  const auto is_same_at = [&](const auto& offsets) {
    return !std::isnan(nested_mean(f, center, widths, 2, [&](const auto& line) {
      const auto is_same = [&](double offset) { return line(offset) == middle; };
      return std::all_of(offsets.begin(), offsets.end(), is_same) ? middle : NAN;
    }));
  };
  if (is_same_at(std::array{-probe_limit, probe_limit}) && is_same_at(gauss_nodes)) return middle;
  return std::nullopt;
}

}  // namespace

double smooth_mean(const PointFunction& f, const Point& center, const Point& widths) {
  return nested_mean(f, center, widths, 2, [](const auto& line) {
    std::array<double, 5> values{};
    for (int n = 0; n < 5; ++n) values[n] = line(gauss_nodes[n]);
    return gauss_mean(values.data());
  });
}

double piecewise_mean(const PointFunction& f, const Point& center, const Point& widths) {
  const auto axes = 3 - std::count(widths.begin(), widths.end(), 0.0);
  if (axes == 0) return f(center);
  if (const auto value = constant_value(f, center, widths)) return *value;
  const double mean = nested_mean(f, center, widths, 2, [&](const auto& line) {
    return PiecewiseLine(line, effort_by_axes[axes - 1]).mean();
  });
  // Bisection may have hit the one point where a formula such as sin(x) / x has no value.
  return std::isfinite(mean) ? mean : smooth_mean(f, center, widths);
}

}  // namespace sharpwave
