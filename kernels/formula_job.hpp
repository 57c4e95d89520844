// What the formula kernel is asked to do.
#pragma once

#include "kernels/stage.hpp"

namespace sharpwave {

struct FormulaJob {
  Field q, material;
  Field to;
  Index3 first;  // the place of this block in the whole grid
  Borrowed<Report> report;
};

/// What a module of formulas exports.
using RunFormulas = void (*)(const FormulaJob& job, const Box& cells, const double* numbers);

}  // namespace sharpwave
