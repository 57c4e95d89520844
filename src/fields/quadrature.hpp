// Means of functions over cells. Many cells advance together, so that a function is asked for a
// batch of points at a time. No cell's mean depends on the others.
#pragma once

#include <functional>
#include <vector>

#include "grid/grid.hpp"

namespace sharpwave {

/// A point, and the place of its cell in the list of those that are being integrated.
struct Site {
  Point at;
  std::size_t cell;
};
using Sites = std::vector<Site>;
using SiteFunction = std::function<std::vector<double>(const Sites&)>;

/// A cell's ends are probed this far inside it, since a jump that is meant to lie on a face may be
/// rounded to either side.
constexpr double probe_limit = 0.5 - 1e-7;

/// The weights that extrapolate from the Gauss nodes to the upper end.
extern const std::array<double, 5> to_upper_end;
/// A function counts as smooth if that misses by less than this share of its range.
constexpr double smooth_miss = 1e-5;

/// By Gauss quadrature of order 10. An axis whose width is 0 is not integrated.
std::vector<double> smooth_means(const SiteFunction& f, const Sites& centers, const Point& widths);

/// The same for a function that may jump inside a cell. Jumps are found by bisection, and the
/// pieces between them are integrated; along one or two axes, kinks are resolved too. A layer that
/// lies between two nodes, which are up to 0.27 of a cell apart, goes unseen.
std::vector<double> piecewise_means(const SiteFunction& f, const Sites& centers,
                                    const Point& widths);

}  // namespace sharpwave
