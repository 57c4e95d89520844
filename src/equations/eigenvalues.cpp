// Balancing, then the shifted QR algorithm (Golub and Van Loan, Matrix Computations, 7.4 and 7.5).
#include "equations/eigenvalues.hpp"

#include <cmath>

namespace sharpwave {
namespace {

using Complex = std::complex<double>;

struct Square {
  int size;
  std::vector<Complex> entries;

  Complex& operator()(int row, int column) { return entries[row * size + column]; }
};

double modulus_bound(Complex z) { return std::abs(z.real()) + std::abs(z.imag()); }

/// Rescales each variable until its row and its column are of one size. If either is empty, the
/// other has no effect on the eigenvalues, and is cleared.
void balance(Square& m) {
  for (int sweep = 0, changes = 1; sweep < 100 && changes > 0; ++sweep) {
    changes = 0;
    for (int i = 0; i < m.size; ++i) {
      double row = 0;
      double column = 0;
      for (int j = 0; j < m.size; ++j) {
        row += j == i ? 0 : modulus_bound(m(i, j));
        column += j == i ? 0 : modulus_bound(m(j, i));
      }
      if (row <= 2 * column && column <= 2 * row) continue;
      const double factor = row == 0 || column == 0 ? 0 : std::sqrt(row) / std::sqrt(column);
      for (int j = 0; j < m.size; ++j) {
        if (j == i) continue;
        m(j, i) *= factor;
        m(i, j) *= factor == 0 ? 0 : 1 / factor;
      }
      ++changes;
    }
  }
}

/// The similarity in variables p and p + 1 whose rotation takes (x, y) to (r, 0).
void rotate(Square& m, int p, Complex x, Complex y) {
  if (y == 0.0) return;
  const double length = std::hypot(std::abs(x), std::abs(y));
  x /= length;
  y /= length;
  for (int j = 0; j < m.size; ++j) {
    const Complex upper = m(p, j);
    m(p, j) = std::conj(x) * upper + std::conj(y) * m(p + 1, j);
    m(p + 1, j) = x * m(p + 1, j) - y * upper;
  }
  for (int i = 0; i < m.size; ++i) {
    const Complex left = m(i, p);
    m(i, p) = left * x + m(i, p + 1) * y;
    m(i, p + 1) = m(i, p + 1) * std::conj(x) - left * std::conj(y);
  }
}

/// Of the 2 × 2 block that ends at k, the eigenvalue nearer to its last entry.
Complex wilkinson_shift(Square& m, int k) {
  const Complex half_gap = 0.5 * (m(k - 1, k - 1) - m(k, k));
  const Complex root = std::sqrt(half_gap * half_gap + m(k - 1, k) * m(k, k - 1));
  return m(k, k) + half_gap +
         (std::norm(half_gap + root) < std::norm(half_gap - root) ? root : -root);
}

}  // namespace

std::vector<Complex> eigenvalues(const std::vector<double>& entries) {
  Square m{static_cast<int>(std::lround(std::sqrt(entries.size()))),
           {entries.begin(), entries.end()}};
  balance(m);
  double scale = 0;
  for (const Complex entry : m.entries) scale = std::max(scale, modulus_bound(entry));
  for (int column = 0; column + 2 < m.size; ++column) {  // to Hessenberg form
    for (int p = m.size - 2; p > column; --p) rotate(m, p, m(p, column), m(p + 1, column));
  }

  std::vector<Complex> values;
  for (int last = m.size - 1, steps = 0; last >= 0;) {
    int first = last;
    while (first > 0 && modulus_bound(m(first, first - 1)) > 1e-15 * scale) --first;
    if (first == last || ++steps > 200) {
      values.push_back(m(last, last));
      --last;
      steps = 0;
      continue;
    }
    // Now and then an odd shift, which breaks a cycle.
    const Complex shift =
        wilkinson_shift(m, last) + (steps % 10 == 0 ? m(last, last - 1) * Complex(0.6, 0.4) : 0.0);
    rotate(m, first, m(first, first) - shift, m(first + 1, first));
    for (int p = first + 1; p < last; ++p) rotate(m, p, m(p, p - 1), m(p + 1, p - 1));
  }
  return values;
}

}  // namespace sharpwave
