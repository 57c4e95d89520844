// Point values at every step, as lines of CSV.
#pragma once

#include <string>
#include <vector>

#include "solver/cell_formulas.hpp"
#include "solver/solver.hpp"

namespace sharpwave {

class Gauges {
 public:
  explicit Gauges(Solver& solver);

  std::string header() const;

  /// Notes the solver's present state.
  void sample();
  std::size_t waiting() const { return times_.size(); }

  /// A line for each sample since the last call.
  std::string drain();

 private:
  /// One of the 2, 4 or 8 cells between whose centres a gauge interpolates.
  struct Corner {
    Index3 cell;
    double weight;
  };

  std::vector<double> corner_values();

  Solver& solver_;
  Names columns_;  // of one gauge
  std::vector<Corner> corners_;
  CellFormulas fields_;
  std::vector<double> times_;
};

}  // namespace sharpwave
