// Point values at every step, as lines of CSV.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "fields/cell_formulas.hpp"
#include "fields/interfaces.hpp"
#include "run/point_state.hpp"
#include "solver/solver.hpp"

namespace sharpwave {

class Gauges {
 public:
  explicit Gauges(Solver& solver);

  std::string header() const;

  /// Notes the solver's present state.
  void sample();
  /// Whether so many samples wait that it is time to drain them. All ranks agree on that.
  bool is_full() const;

  /// Fetches the samples since the last call, and returns the work of making a line of each.
  /// Another thread may do that, for one batch at a time.
  std::function<std::string()> drain();

 private:
  /// One for each cell that a gauge touches. On a face, it takes the mean of both sides.
  using Stencils = std::vector<Stencil>;

  struct Moment {
    double time;
    Periodicity periodic;
  };

  Stencils stencils_of(const Gauge& gauge, const Periodicity& periodic,
                       const Interfaces& interfaces);
  std::size_t place_of(const Index3& cell);
  std::vector<double> from_all_ranks(const std::vector<double>& own, std::size_t samples,
                                     std::size_t components) const;
  std::string lines_of(const std::vector<Moment>& moments, CellSample sample);
  std::vector<double> reading(const Gauge& gauge, const Stencils& stencils, double time,
                              const CellSample& sample);

  Solver& solver_;
  const Problem problem_;      // a copy, since the model's functions serve one thread only
  std::vector<Index3> cells_;  // of all stencils, each once
  std::map<Offset, std::size_t> places_;                   // in that list, by the place in the grid
  std::map<Periodicity, std::vector<Stencils>> stencils_;  // by gauge; events may join two sides
  std::vector<double> material_;                           // of those cells
  PointState point_;
  CellFormulas fields_;
  std::vector<double> inputs_;  // of a formula
  std::vector<Moment> moments_;
};

}  // namespace sharpwave
