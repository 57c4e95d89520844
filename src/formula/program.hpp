// Evaluating an expression on the host, with no compiler. Each operation is a vectorised loop over
// a batch of points, so that finding the next one costs little.
#pragma once

#include <algorithm>

#include "formula/expression.hpp"

namespace sharpwave {

/// Each thread needs its own.
class Program {
 public:
  static constexpr int batch = 128;

  /// For up to `width` points at a time. Inputs start as zeros, and keep what they are given.
  Program(const Expression& expression, int inputs, int width = 1);

  int inputs() const { return static_cast<int>(reads_.size()); }
  bool reads(int input) const { return reads_[input]; }
  double* input(int index) { return row(index); }
  void fill_input(int index, double value) { std::fill_n(row(index), width_, value); }

  void run(int count = 1);

  int outputs() const { return static_cast<int>(outputs_.size()); }
  const double* output(int n) { return row(outputs_[n]); }

 private:
  /// Its operands are rows here.
  struct Instruction {
    Node node;
    int result;
  };

  double* row(int number) { return rows_.data() + static_cast<std::size_t>(number) * width_; }

  int width_;
  std::vector<bool> reads_;
  std::vector<Instruction> instructions_;
  std::vector<int> outputs_;
  std::vector<double> rows_;
};

}  // namespace sharpwave
