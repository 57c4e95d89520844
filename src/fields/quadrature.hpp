// Means of functions over a cell.
#pragma once

#include <functional>

#include "grid/grid.hpp"

namespace sharpwave {

using PointFunction = std::function<double(const Point&)>;

/// A cell's ends are probed this far inside it, since a jump that is meant to lie on a face may be
/// rounded to either side.
constexpr double probe_limit = 0.5 - 1e-7;

/// By Gauss quadrature of order 10. An axis whose width is 0 is not integrated.
double smooth_mean(const PointFunction& f, const Point& center, const Point& widths);

/// The same for a function that may jump inside the cell. Jumps are found by bisection, and the
/// pieces between them are integrated; along one or two axes, kinks are resolved too. A layer that
/// lies between two nodes, which are up to 0.27 of a cell apart, goes unseen.
double piecewise_mean(const PointFunction& f, const Point& center, const Point& widths);

}  // namespace sharpwave
