// A loaded module of formulas.
#pragma once

#include "compile/module.hpp"
#include "formula/program.hpp"
#include "kernels/formula_job.hpp"
#include "solver/cell_code.hpp"

namespace sharpwave {

class CellKernel {
 public:
  /// All ranks make one alike.
  explicit CellKernel(const CellModule& module)
      : run_(entry_of<RunFormulas>(module.source)),
        of_time_(module.numbers, 1),
        numbers_(of_time_.outputs()) {}

  void run(double time, const FormulaJob& job, const Box& cells) {
    *of_time_.input(0) = time;
    of_time_.run();
    for (int n = 0; n < of_time_.outputs(); ++n) numbers_[n] = *of_time_.output(n);
    run_(job, cells, numbers_.data());
  }

 private:
  RunFormulas run_;
  Program of_time_;
  std::vector<double> numbers_;
};

}  // namespace sharpwave
