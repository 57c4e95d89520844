// The parts of a total fluctuation that are no difference of fluxes (section 2.3 of the paper).
#pragma once

#include "kernels/equation.hpp"

namespace sharpwave {

/// A cubic in ξ from -1/2 to 1/2, with a cell's average and its two edge values. Its third
/// derivative comes from the neighbours' averages, and is limited so that it adds little near a
/// jump.
template <class Real, int N>
struct Profile {
  Vec<Real, N> mean, rise, bend, twist;

  SHARPWAVE_INLINE Profile(const Vec<Real, N>& before, const Vec<Real, N>& lower,
                           const Vec<Real, N>& average, const Vec<Real, N>& upper,
                           const Vec<Real, N>& after)
      : mean(average),
        rise(upper - lower),
        bend(3.0 * ((upper - average) - (average - lower))),
        twist(0.5 * (after - before) - rise) {
    SHARPWAVE_UNROLL
    for (int v = 0; v < N; ++v) {
      const Real bound = abs(upper[v] - average[v]) + abs(average[v] - lower[v]);
      twist[v] = max(-bound, min(twist[v], bound));
    }
  }

  SHARPWAVE_INLINE Vec<Real, N> value(double xi) const {
    return mean + (xi * rise + (xi * xi - 1.0 / 12) * bend + xi * (xi * xi - 0.25) * twist);
  }

  SHARPWAVE_INLINE Vec<Real, N> slope(double xi) const {
    return rise + 2 * xi * bend + (3 * xi * xi - 0.25) * twist;
  }
};

/// ∫ f(ξ) dξ across a cell, by the three-point Gauss rule: exact for a cubic times its slope.
template <class Integrand>
SHARPWAVE_INLINE auto across_cell(const Integrand& f) {
  constexpr double node = 0.38729833462074170;  // √0.15
  return 4.0 / 9 * f(0.0) + 5.0 / 18 * (f(-node) + f(node));
}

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

/// ∫ ψ dx, for the source of a bed that slopes inside the cell.
template <class Eq, class Line, class Side>
SHARPWAVE_INLINE auto bed_integral(const Eq& equation, const Line& line, const Side& lower,
                                   const Side& upper) {
  using Real = typename Line::Real;
  auto cell = line.state(0);
  const Real down = equation.bed_step(line.state(-1), cell);
  const Real up = equation.bed_step(cell, line.state(1));
  Profile<Real, num_face_variables<Eq>> q(line.q(-1), lower.q, cell.q, upper.q, line.q(1));
  Profile<Real, 1> bed({cell.material[0] - down}, lower.material, cell.material, upper.material,
                       {cell.material[0] + up});
  return across_cell([&](double xi) { return equation.bed_source(q.value(xi), bed.slope(xi)[0]); });
}

/// What a cell's total fluctuation holds besides the difference of the fluxes at its edges.
template <class Eq, class Line, class Side>
SHARPWAVE_INLINE auto inside_cell(const Eq& equation, const Line& line, const Side& lower,
                                  const Side& upper) {
  if constexpr (has_flux<Eq>) {
    return -1.0 * bed_integral(equation, line, lower, upper);
  } else if constexpr (has_matrix<Eq>) {
    return matrix_integral(equation, line, lower, upper);
  } else {  // the fictitious Riemann problem between the edges
    auto solution = solve_riemann(equation, lower, upper);
    return solution.left_going + solution.right_going;
  }
}

}  // namespace sharpwave
