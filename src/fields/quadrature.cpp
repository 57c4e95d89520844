#include "fields/quadrature.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "formula/calculus.hpp"

namespace sharpwave {
namespace {

/// What a line may spend. The costs of the axes multiply, so each gets less where there are more.
struct Effort {
  int bisections;  // to locate one jump
  int depth;       // of the splitting
  int splits;      // in all
  bool resolves_kinks;
  bool gives_up;  // on noise, and takes the plain rule
};
constexpr std::array<Effort, 3> effort_by_axes{
    {{48, 48, 200, true, false}, {24, 4, 15, true, true}, {9, 2, 3, false, true}}};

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

  double mean() { return mean(probe(-0.5), probe(0.5), effort_.depth); }
  bool is_noise() const { return is_noise_; }

 private:
  struct GaugeCells {
    double at, value;
  };
  using Values = std::array<double, 7>;  // at the lower end, the nodes, and the upper end

  GaugeCells probe(double at) {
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

  /// As a formula does that draws a random number at every point. A few layers do not.
  static bool zigzags(const Values& v) {
    int turns = 0;
    for (int n = 1; n < 6; ++n) turns += (v[n] > v[n - 1]) != (v[n + 1] > v[n]) ? 1 : 0;
    return turns >= 3 && std::adjacent_find(v.begin(), v.end()) == v.end();
  }

  /// Narrows two probes down to the two sides of a jump, unless their difference melts away.
  std::optional<std::pair<GaugeCells, GaugeCells>> find_jump(GaugeCells below, GaugeCells above) {
    const double difference = std::abs(above.value - below.value);
    for (int n = 0; n < effort_.bisections; ++n) {
      const GaugeCells middle = probe(0.5 * (below.at + above.at));
      const bool is_below =
          std::abs(middle.value - below.value) > std::abs(above.value - middle.value);
      (is_below ? above : below) = middle;
      if (std::abs(above.value - below.value) < 0.3 * difference) return std::nullopt;
    }
    return std::pair(below, above);
  }

  double mean(const GaugeCells& lower, const GaugeCells& upper, int depth) {
    const double width = upper.at - lower.at;
    Values at{lower.at, 0, 0, 0, 0, 0, upper.at};
    Values v{lower.value, 0, 0, 0, 0, 0, upper.value};
    for (int n = 0; n < 5; ++n) {
      at[1 + n] = 0.5 * (lower.at + upper.at) + width * gauss_nodes[n];
      v[1 + n] = probe(at[1 + n]).value;
    }
    if (depth == 0 || effort_.splits == 0 || is_resolved(v, width)) return gauss_mean(&v[1]);
    is_noise_ = is_noise_ || (effort_.gives_up && zigzags(v));
    if (is_noise_) return gauss_mean(&v[1]);
    --effort_.splits;

    const auto slope = [&](int n) { return std::abs(v[n + 1] - v[n]) / (at[n + 1] - at[n]); };
    int k = 0;
    for (int n = 1; n < 6; ++n) k = slope(n) > slope(k) ? n : k;
    if (const auto jump = find_jump({at[k], v[k]}, {at[k + 1], v[k + 1]})) {
      const auto [below, above] = *jump;
      const bool is_flat_below = std::count(v.begin(), v.begin() + k + 1, below.value) == k + 1;
      const bool is_flat_above = std::count(v.begin() + k + 1, v.end(), above.value) == 6 - k;
      const double split = 0.5 * (below.at + above.at);
      const double first = is_flat_below ? below.value : mean(lower, below, depth - 1);
      const double second = is_flat_above ? above.value : mean(above, upper, depth - 1);
      return ((split - lower.at) * first + (upper.at - split) * second) / width;
    }
    if (!effort_.resolves_kinks) return gauss_mean(&v[1]);
    const double first = mean(lower, {at[3], v[3]}, depth - 1);
    return 0.5 * (first + mean({at[3], v[3]}, upper, depth - 1));
  }

  const std::function<double(double)>& f_;
  Effort effort_;
  double largest_ = 0;
  bool is_noise_ = false;
};

using Order = std::array<int, 3>;  // of the axes, from the innermost integral outwards

/// Integrates over the first `count` axes, each with line_mean(function of the offset).
template <class LineMean>
double nested_mean(const PointFunction& f, Point center, const Point& widths,
                   const LineMean& line_mean, const Order& order = {0, 1, 2}, int count = 3) {
  while (count > 0 && widths[order[count - 1]] == 0) --count;
  if (count == 0) return f(center);
  const int axis = order[count - 1];
  const double middle = center[axis];
  const auto at = [&](double offset) {
    center[axis] = middle + offset * widths[axis];
    return nested_mean(f, center, widths, line_mean, order, count - 1);
  };
  return line_mean(std::cref(at));
}

/// What the nodes and the corners show of a function.
struct Survey {
  double middle;
  double range = 0;  // its largest departure from that
  Point tilt{};      // the size of its first moment along each axis
};

Survey survey(const PointFunction& f, const Point& center, const Point& widths) {
  Survey result{f(center)};
  const auto note = [&](const Point& point) {
    const double departure = f(point) - result.middle;
    if (departure == 0) return 0.0;
    result.range = std::isnan(departure) ? HUGE_VAL : std::max(result.range, std::abs(departure));
    for (int axis = 0; axis < 3; ++axis) {
      if (widths[axis] > 0)
        result.tilt[axis] += departure * (point[axis] - center[axis]) / widths[axis];
    }
    return 0.0;
  };
  const auto visit = [&](const auto& offsets) {
    nested_mean(std::cref(note), center, widths, [&](const auto& line) {
      for (const double offset : offsets) line(offset);
      return 0.0;
    });
  };
  visit(gauss_nodes);
  visit(std::array{-probe_limit, probe_limit});
  for (double& tilt : result.tilt) tilt = std::abs(tilt);
  return result;
}

/// The inner integrals should cross the interface. Where that leaves a choice, all orders are
/// taken, so that a transposed problem has the transposed means.
std::vector<Order> best_orders(const Survey& seen, const Point& widths) {
  const auto may_precede = [&](int inner, int outer) {
    if (widths[inner] == 0 || widths[outer] == 0)
      return widths[inner] > 0 || (widths[outer] == 0 && inner < outer);
    return !(seen.tilt[inner] < seen.tilt[outer] - 1e-6 * seen.range);
  };
  std::vector<Order> orders;
  Order order{0, 1, 2};
  do {
    if (may_precede(order[0], order[1]) && may_precede(order[1], order[2])) orders.push_back(order);
  } while (std::next_permutation(order.begin(), order.end()));
  return orders;
}

}  // namespace

double smooth_mean(const PointFunction& f, const Point& center, const Point& widths) {
  return nested_mean(f, center, widths, [](const auto& line) {
    std::array<double, 5> values{};
    for (int n = 0; n < 5; ++n) values[n] = line(gauss_nodes[n]);
    return gauss_mean(values.data());
  });
}

double piecewise_mean(const PointFunction& f, const Point& center, const Point& widths) {
  const auto axes = 3 - std::count(widths.begin(), widths.end(), 0.0);
  if (axes == 0) return f(center);
  const Survey seen = survey(f, center, widths);
  if (seen.range == 0) return seen.middle;

  const Effort& effort = effort_by_axes[axes - 1];
  bool is_noise = false;
  const auto line_mean = [&](const std::function<double(double)>& along) {
    if (is_noise) return seen.middle;
    PiecewiseLine line(along, effort);
    const double mean = line.mean();
    is_noise = is_noise || line.is_noise();
    return mean;
  };
  const std::vector<Order> orders = best_orders(seen, widths);
  double mean = 0;
  for (const Order& order : orders) mean += nested_mean(f, center, widths, line_mean, order);
  mean /= static_cast<double>(orders.size());
  // Bisection may also have hit the one point where a formula such as sin(x) / x has no value.
  return is_noise || !std::isfinite(mean) ? smooth_mean(f, center, widths) : mean;
}

}  // namespace sharpwave
