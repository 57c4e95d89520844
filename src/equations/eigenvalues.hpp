// The eigenvalues of a small matrix.
#pragma once

#include <complex>
#include <vector>

namespace sharpwave {

/// The matrix is square, and given row by row. The units of its variables do not matter. There are
/// none if the iteration does not converge.
std::vector<std::complex<double>> eigenvalues(const std::vector<double>& entries);

}  // namespace sharpwave
