// What a line of cell averages says about the inside of one cell: for gauges and averages, not for
// the scheme. Every value is continuous in the data, and commutes with q -> a q + b and with a
// mirror, so none has a scale of its own. The host uses them too.
#pragma once

#include <cmath>

#include "kernels/numbers/portability.hpp"

namespace sharpwave::subcell {

SHARPWAVE_INLINE double least(double a, double b) { return a < b ? a : b; }
SHARPWAVE_INLINE double most(double a, double b) { return a > b ? a : b; }
SHARPWAVE_INLINE double size(double a) { return ::fabs(a); }
SHARPWAVE_INLINE double between(double a, double low, double high) {
  return least(most(a, low), high);
}
SHARPWAVE_INLINE double minmod(double a, double b) {
  return most(least(a, b), least(most(a, b), 0.0));
}

/// The size of the third difference, from three first ones. In a wave it opposes the slope. Where
/// it follows the slope, this is the foot of a front, and it counts up to threefold.
SHARPWAVE_INLINE double abruptness(double before, double slope, double after) {
  const double third = (before + after) - 2 * slope;
  return most(size(third), size(minmod(3 * third, 30 * slope)));
}

/// Where a variable may run dry, a cell with this little of what its neighbour holds counts as dry.
constexpr double dry_ratio = 1e-3;

/// How many cells on each side belong with a cell: up to a boundary, an interface or a dry cell.
struct Reach {
  int below, above;
};

/// A cell's average, with two neighbours on each side.
struct Five {
  double far_left, left, own, right, far_right;

  /// The least of the three second differences, or zero if they differ in sign, as at a jump.
  SHARPWAVE_INLINE double bend() const {
    const double middle = (right - own) - (own - left);
    return minmod(middle,
                  minmod((far_left - left) - (left - own), (far_right - right) - (right - own)));
  }
  SHARPWAVE_INLINE double steepest() const {
    return most(most(size(far_left - left), size(left - own)),
                most(size(far_right - right), size(right - own)));
  }
  SHARPWAVE_INLINE double third_difference() const {
    return most(size((far_left - right) - 3 * (left - own)),
                size((far_right - left) - 3 * (right - own)));
  }
  SHARPWAVE_INLINE double lowest() const {
    return least(own, least(least(far_left, left), least(right, far_right)));
  }
  SHARPWAVE_INLINE double highest() const {
    return most(own, most(most(far_left, left), most(right, far_right)));
  }
};

/// Gathers whether the lines through a cell hold a jump. The components of a vector share one, or
/// a component that is only round-off would count.
struct Roughness {
  double third_difference = 0, steepest = 0, level = 0;

  SHARPWAVE_INLINE void add(const Five& q) {
    third_difference = most(third_difference, q.third_difference());
    steepest = most(steepest, q.steepest());
    level = most(level, size(q.own));
  }
  /// A sine has the ratio 0.38 on ten cells to a wavelength, and a step has 1 or 2.
  SHARPWAVE_INLINE bool is_rough() const {
    return third_difference > 0.5 * steepest + 1e-6 * level;
  }
};

/// The next two values past cell `last` of a line of `count` cells. Smooth data go on as a
/// parabola, and rough data as a constant.
template <class Line>
SHARPWAVE_INLINE void continue_line(const Line& q, int last, int inward, int count, double& next,
                                    double& after) {
  const auto rise = [&](int n) { return q(last + n * inward) - q(last + (n + 1) * inward); };
  const double slope = count > 1 ? rise(0) : 0.0;
  const double bend = count > 2 ? slope - rise(1) : 0.0;
  const auto trust_at = [](double roughness) {
    return between((0.55 - roughness) / 0.13, 0.0, 1.0);
  };
  double steepest = most(size(slope), size(slope - bend));
  double trust = count == 3 && steepest > 0 ? trust_at(0.6 * size(bend) / steepest) : 1.0;
  for (int n = 2; n + 1 < count; ++n) {
    const double nearby = most(size(rise(n)), most(size(rise(n - 1)), size(rise(n - 2))));
    steepest = most(steepest, nearby);
    const double third = abruptness(rise(n - 2), rise(n - 1), rise(n));
    if (third > 0) trust = least(trust, trust_at(third / most(nearby, 0.5 * steepest)));
  }
  next = q(last) + trust * (slope + bend);
  after = q(last) + trust * (2 * slope + 3 * bend);
}

/// q(k) is the average k cells along, and is asked only within reach.
template <class Line>
SHARPWAVE_INLINE Five five_of(const Line& q, const Reach& reach) {
  Five five{0, 0, q(0), 0, 0};
  SHARPWAVE_DO_NOT_UNROLL
  for (int side = -1; side <= 1; side += 2) {
    const int cells = side < 0 ? reach.below : reach.above;
    double next = 0;
    double after = 0;
    if (cells < 2)
      continue_line(q, side * cells, -side, reach.below + reach.above + 1, next, after);
    const double near = cells > 0 ? q(side) : next;
    const double far = cells > 1 ? q(2 * side) : (cells == 1 ? next : after);
    if (side < 0) five = {far, near, five.own, 0, 0};
    if (side > 0) five = {five.far_left, five.left, five.own, near, far};
  }
  return five;
}

/// Brings a point value within what the averages allow, in the manner of Suresh and Huynh (1997).
/// Monotone data get no new extremum, while a smooth peak keeps its height.
SHARPWAVE_INLINE double limited(double value, const Five& q) {
  const double bend = q.bend();
  // A cell beside a jump stays flat. Data close to a cubic need no such bound.
  const double fourth = (q.far_left + q.far_right) - 4 * (q.left + q.right) + 6 * q.own;
  const double stray = size(minmod(q.own - q.left, q.right - q.own)) + size(bend) +
                       most(q.steepest() - 10 * size(fourth), 0.0);
  const double top = most(q.own, most(q.left, q.right));
  const double bottom = least(q.own, least(q.left, q.right));
  const double peak = least(-bend, top - most(q.far_left, q.far_right));
  const double trough = least(bend, least(q.far_left, q.far_right) - bottom);
  return between(between(value, q.own - stray, q.own + stray), bottom - 0.5 * most(trough, 0.0),
                 top + 0.5 * most(peak, 0.0));
}

/// q(s) = mean + slope s + bend (s² - 1/12) / 2, for s from -1/2 to 1/2.
struct Parabola {
  double mean, slope, bend;

  SHARPWAVE_INLINE double at(double s) const {
    return mean + (slope * s + 0.5 * bend * (s * s - 1.0 / 12));
  }
  SHARPWAVE_INLINE double variance() const {
    return (1.0 / 12) * slope * slope + (1.0 / 720) * bend * bend;
  }
};

/// The slope is the first moment of the quartic with these averages, limited as by van Leer's MC
/// except at a smooth extremum.
SHARPWAVE_INLINE Parabola parabola_of(const Five& q) {
  const double slope =
      (82.0 / 120) * (q.right - q.left) - (11.0 / 120) * (q.far_right - q.far_left);
  const double bend = q.bend();
  const double bound = 2 * size(minmod(q.own - q.left, q.right - q.own)) + size(bend);
  return {q.own, between(slope, -bound, bound), bend};
}

}  // namespace sharpwave::subcell
