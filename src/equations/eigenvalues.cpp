#include "equations/eigenvalues.hpp"

#define EIGEN_DONT_VECTORIZE  // which would only lengthen the build, for matrices so small
#include <Eigen/Eigenvalues>
#include <cmath>

namespace sharpwave {
namespace {

/// Rescales each variable until its row and its column are of one size (Golub and Van Loan, Matrix
/// Computations, 7.5). If either is empty, the other has no effect on the eigenvalues, and is
/// cleared.
void balance(Eigen::MatrixXd& m) {
  const Eigen::VectorXd diagonal = m.diagonal();
  m.diagonal().setZero();
  for (int sweep = 0, changes = 1; sweep < 100 && changes > 0; ++sweep) {
    changes = 0;
    for (int i = 0; i < m.rows(); ++i) {
      const double row = m.row(i).lpNorm<1>();
      const double column = m.col(i).lpNorm<1>();
      if (row <= 2 * column && column <= 2 * row) continue;
      const double factor = row == 0 || column == 0 ? 0 : std::sqrt(row) / std::sqrt(column);
      m.col(i) *= factor;
      m.row(i) *= factor == 0 ? 0 : 1 / factor;
      ++changes;
    }
  }
  m.diagonal() = diagonal;
}

}  // namespace

std::vector<std::complex<double>> eigenvalues(const std::vector<double>& entries) {
  const auto size = std::lround(std::sqrt(entries.size()));
  Eigen::MatrixXd m = Eigen::MatrixXd::Map(entries.data(), size, size);  // the transpose will do
  balance(m);
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(m, false);
  if (solver.info() != Eigen::Success) return {};
  return {solver.eigenvalues().begin(), solver.eigenvalues().end()};
}

}  // namespace sharpwave
