// Derivatives and means of expressions, as expressions.
#pragma once

#include <cmath>
#include <functional>

#include "formula/graph.hpp"

namespace sharpwave {

/// The derivative of each output by one input, at these values of the inputs. Jumps are ignored.
Terms derivatives(Graph& graph, const Expression& expression, const Terms& inputs, int by);

/// Five-point Gauss-Legendre quadrature on a cell of width 1.
inline const std::array<double, 5> gauss_nodes{
    -std::sqrt(5 + 2 * std::sqrt(10.0 / 7)) / 6, -std::sqrt(5 - 2 * std::sqrt(10.0 / 7)) / 6, 0,
    std::sqrt(5 - 2 * std::sqrt(10.0 / 7)) / 6, std::sqrt(5 + 2 * std::sqrt(10.0 / 7)) / 6};

/// Summed as departures from the centre's value, a constant is its own mean to the bit, and
/// mirrored cells have equal means.
template <class Number>
Number gauss_mean(const Number* values) {
  static const double inner = (322 + 13 * std::sqrt(70.0)) / 1800;
  static const double outer = (322 - 13 * std::sqrt(70.0)) / 1800;
  const Number middle = values[2];
  return middle + (inner * ((values[1] - middle) + (values[3] - middle)) +
                   outer * ((values[0] - middle) + (values[4] - middle)));
}

/// The mean of f(inputs) over a cell, by 2, 3 or 5 Gauss points along each axis whose width is not
/// 0. The first three inputs are the cell's centre. What depends on fewer axes is computed less
/// often.
Term cell_mean(const std::function<Term(const Terms&)>& f, const Terms& inputs,
               const std::array<double, 3>& widths, int points = 5);

/// The same for an expression with one output.
Term cell_mean(const Expression& expression, const Terms& inputs,
               const std::array<double, 3>& widths, int points = 5);

}  // namespace sharpwave
