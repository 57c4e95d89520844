// The parts of a total fluctuation that are no difference of fluxes (section 2.3 of the paper).
#pragma once

#include "kernels/riemann/equation.hpp"

namespace sharpwave {

/// ∫ A(q) q_x dx, for an equation that has a matrix and no flux.
template <class Eq, class Line, class Side>
SHARPWAVE_INLINE auto matrix_integral(const Eq& equation, const Line& line, const Side& lower,
                                      const Side& upper) {
  constexpr int n = num_face_variables<Eq>;
  Profile<typename Line::Real, n> q(line.q(-1), lower.q, line.q(0), upper.q, line.q(1));
  return across_cell([&](double xi) {
    auto rows = equation.matrix(Side{q.value(xi), lower.material});
    auto product = q.mean;
    SHARPWAVE_UNROLL
    for (int v = 0; v < n; ++v) product[v] = dot(rows[v], q.slope(xi));
    return product;
  });
}

/// What a cell's total fluctuation holds besides the difference of the fluxes at its edges.
template <class Eq, class Line, class Side>
SHARPWAVE_INLINE auto inside_cell(const Eq& equation, const Line& line, const Side& lower,
                                  const Side& upper) {
  if constexpr (HasFlux<Eq>) {
    return -1.0 * Eq::SmoothSourceRules::integral(equation, line, lower, upper);
  } else if constexpr (HasTotalFluctuation<Eq>) {
    return equation.total_fluctuation(lower, upper,
                                      {line.q(-1), lower.q, line.q(0), upper.q, line.q(1)});
  } else if constexpr (HasMatrix<Eq>) {
    return matrix_integral(equation, line, lower, upper);
  } else {  // the fictitious Riemann problem between the edges
    return total_between(equation, lower, upper);
  }
}

}  // namespace sharpwave
