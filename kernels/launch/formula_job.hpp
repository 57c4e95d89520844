// What the formula kernel is asked to do.
#pragma once

#include "kernels/grid/source_map.hpp"
#include "kernels/launch/stage.hpp"

namespace sharpwave {

/// By these a source judges whether a step follows it closely enough.
struct SourceScales {
  double step;       // of this Euler stage
  double lookahead;  // the same, or 0 if the user has fixed the step
  double duration;   // of the run
  double sizes[32];  // of each variable, as the run began
};

struct FormulaJob {
  Field q, material;
  Field to;
  Index3 first;  // the place of this block in the whole grid
  Borrowed<Report> report;
  SourceScales scales{};
  /// Of the block, the cells with a true neighbour on each side, and not just a ghost cell.
  Box flanked{};
  SourcePieces pieces{};
  Field data{};  // the profiles and rasters that the formulas name
};

/// What a module of formulas exports.
using RunFormulas = void (*)(const FormulaJob& job, const double* numbers);

}  // namespace sharpwave
