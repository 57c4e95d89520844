// The coefficients of WENO of order 2K - 1, derived at compile time from their definitions.
// Positions are in cell widths from the centre of the cell being reconstructed.
#pragma once

#include "kernels/numbers/portability.hpp"

namespace sharpwave {

struct Polynomial {
  static constexpr int terms = 10;
  double coefficient[terms] = {};

  SHARPWAVE_INLINE constexpr double operator()(double x) const {
    double sum = 0;
    for (int n = terms - 1; n >= 0; --n) sum = sum * x + coefficient[n];
    return sum;
  }

  SHARPWAVE_INLINE constexpr Polynomial derivative() const {
    Polynomial result;
    for (int n = 1; n < terms; ++n) result.coefficient[n - 1] = n * coefficient[n];
    return result;
  }
};

/// The polynomial with the averages of a unit step, on `width` cells from cell `first`. The step is
/// between the stencil's cells `jump` and `jump + 1`, and cell 0 has the average 0. It is the
/// derivative of the interpolant of the running sum of the averages.
SHARPWAVE_INLINE constexpr Polynomial step_polynomial(int first, int width, int jump) {
  Polynomial running_sum;
  double sum = 0;
  for (int face = 1; face <= width; ++face) {
    sum += (face - 1 > jump ? 1 : 0) - (-first > jump ? 1 : 0);
    Polynomial lagrange;
    lagrange.coefficient[0] = 1;
    double scale = 1;
    for (int other = 0; other <= width; ++other) {
      if (other == face) continue;
      scale *= face - other;
      for (int n = Polynomial::terms - 1; n >= 0; --n) {  // times (x - the other face)
        lagrange.coefficient[n] = (n > 0 ? lagrange.coefficient[n - 1] : 0) -
                                  (first + other - 0.5) * lagrange.coefficient[n];
      }
    }
    for (int n = 0; n < Polynomial::terms; ++n)
      running_sum.coefficient[n] += sum * lagrange.coefficient[n] / scale;
  }
  return running_sum.derivative();
}

/// The bilinear form of Jiang and Shu's indicator: the sum over l ≥ 1 of ∫ a⁽ˡ⁾ b⁽ˡ⁾ dx in the
/// cell.
SHARPWAVE_INLINE constexpr double smoothness_form(Polynomial a, Polynomial b, int degree) {
  double sum = 0;
  for (int l = 1; l <= degree; ++l) {
    a = a.derivative();
    b = b.derivative();
    for (int m = 0; m < degree; ++m) {
      for (int n = m % 2; n < degree; n += 2) {
        sum += a.coefficient[m] * b.coefficient[n] / ((m + n + 1) * (1 << (m + n)));
      }
    }
  }
  return sum;
}

/// Stencil k has the cells from k + 1 - K to k, and so the jumps k to k + K - 2 of all 2K - 2.
///
/// Neighbouring stencils share most of their differences, so those are the coordinates here: the
/// r-th of stencil k is the r-th difference of the jumps from number start(k, r) on.
template <int K>
struct WenoTable {
  /// The increment to the upper edge is Σ_m candidate[k][m] jump[k + m].
  double candidate[K][K - 1] = {};
  double linear_weight[K] = {};
  /// With the linear weights, the increment is Σ_m linear[m] jump[m].
  double linear[2 * K - 2] = {};
  /// B_k = Σ_r pivot[k][r] (coordinate[r] + Σ_{m > r} factor[k][r][m] coordinate[m])². As a sum of
  /// squares it cannot be rounded below zero.
  double pivot[K][K - 1] = {};
  double factor[K][K - 1][K - 1] = {};

  /// As near to the cell as the stencil allows, which makes some factors vanish.
  static SHARPWAVE_INLINE constexpr int start(int k, int r) {
    const int central = (2 * K - 3 - r + (2 * k >= K ? 1 : 0)) / 2;
    const int last = k + K - 2 - r;
    return central < k ? k : (central > last ? last : central);
  }

  SHARPWAVE_INLINE constexpr WenoTable() {
    for (int k = 0; k < K; ++k) {
      Polynomial steps[K - 1] = {};
      for (int m = 0; m < K - 1; ++m) {
        steps[m] = step_polynomial(k + 1 - K, K, m);
        candidate[k][m] = steps[m](0.5);
      }
      factorise(k, steps);
      // The weighted candidates must make up the one of the whole stencil, jump by jump.
      double rest = step_polynomial(1 - K, 2 * K - 1, k)(0.5);
      for (int before = k < K - 1 ? 0 : 1; before < k; ++before)
        rest -= linear_weight[before] * candidate[before][k - before];
      linear_weight[k] = rest / candidate[k][0];
      for (int m = 0; m < K - 1; ++m) linear[k + m] += linear_weight[k] * candidate[k][m];
    }
  }

 private:
  /// The polynomial whose coordinate r is 1, and whose others are 0: its jumps are Newton's basis.
  static SHARPWAVE_INLINE constexpr Polynomial shape(int k, int r, const Polynomial* steps) {
    Polynomial result;
    for (int m = 0; m < K - 1; ++m) {
      double jump = 1;
      for (int n = 0; n < r; ++n) jump *= (k + m - start(k, r - 1) - n) / (n + 1.0);
      for (int n = 0; n < Polynomial::terms; ++n)
        result.coefficient[n] += jump * steps[m].coefficient[n];
    }
    return result;
  }

  /// What is a whole number but for round-off becomes one, so that it costs no product.
  static SHARPWAVE_INLINE constexpr double snapped(double x) {
    for (int whole = -1; whole <= 1; ++whole) {
      if (x - whole < 1e-11 && whole - x < 1e-11) return whole;
    }
    return x;
  }

  /// The L D Lᵀ factors of the indicator's matrix.
  SHARPWAVE_INLINE constexpr void factorise(int k, const Polynomial* steps) {
    for (int r = 0; r < K - 1; ++r) {
      for (int m = r; m < K - 1; ++m) {
        double entry = smoothness_form(shape(k, r, steps), shape(k, m, steps), K - 1);
        for (int s = 0; s < r; ++s) entry -= pivot[k][s] * factor[k][s][r] * factor[k][s][m];
        if (m == r) pivot[k][r] = snapped(entry);
        factor[k][r][m] = snapped(entry / pivot[k][r]);
      }
    }
    // The highest difference weighs the same in every stencil, and so is squared once for all.
    pivot[k][K - 2] = pivot[0][K - 2];
  }
};

}  // namespace sharpwave
