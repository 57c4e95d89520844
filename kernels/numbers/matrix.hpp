// Small square matrices, by columns.
#pragma once

#include "kernels/numbers/vec.hpp"

namespace sharpwave {

template <class Real, int N>
using Matrix = Vec<Vec<Real, N>, N>;

/// The matrix of a linear map.
template <class Real, int N, class Map>
SHARPWAVE_INLINE Matrix<Real, N> matrix_of(const Map& map) {
  Matrix<Real, N> columns;
  SHARPWAVE_UNROLL
  for (int n = 0; n < N; ++n) {
    auto unit = zeros<Real, N>();
    unit[n] = Real(1.0);
    columns[n] = map(unit);
  }
  return columns;
}

template <class Real, int N>
SHARPWAVE_INLINE Vec<Real, N> times(const Matrix<Real, N>& m, const Vec<Real, N>& v) {
  auto product = v[0] * m[0];
  for (int n = 1; n < N; ++n) product = mul_add(v[n], m[n], product);
  return product;
}

/// Solves M y = b for each b, by Gauss and Jordan. A matrix whose diagonal is near 1 and grows
/// needs no pivoting.
template <bool Pivots, class Real, int N, int Count>
SHARPWAVE_INLINE Vec<Vec<Real, N>, Count> eliminate(Matrix<Real, N> m, Vec<Vec<Real, N>, Count> b) {
  for (int k = 0; k < N; ++k) {
    const auto to_columns = [&](const auto& change) {
      for (int j = 0; j < Count; ++j) change(b[j]);
      for (int j = N - 1; j >= k; --j) change(m[j]);  // the pivot's own comes last
    };
    for (int i = k + 1; Pivots && i < N; ++i) {
      auto is_larger = abs(m[k][i]) > abs(m[k][k]);
      to_columns([&](Vec<Real, N>& column) {
        const Real own = column[k];
        column[k] = select(is_larger, column[i], own);
        column[i] = select(is_larger, own, column[i]);
      });
    }
    auto factors = m[k];
    const Real inverse = 1.0 / factors[k];
    to_columns([&](Vec<Real, N>& column) {
      const Real leading = column[k] * inverse;
      column = column - leading * factors;
      column[k] = leading;
    });
  }
  return b;
}

/// A (A² + ε²)⁻¹: the inverse of A, but for its eigenvalues below ε.
template <class Real, int N>
SHARPWAVE_OUTLINE Matrix<Real, N> inverse_above(Matrix<Real, N> a, Real least) {
  Matrix<Real, N> squared;
  for (int n = 0; n < N; ++n) {
    squared[n] = times(a, a[n]);
    squared[n][n] += least * least;
  }
  return eliminate<true>(squared, a);
}

}  // namespace sharpwave
