// From formulas to cell values.
#pragma once

#include <vector>

#include "problem/problem.hpp"
#include "solver/host_field.hpp"

namespace sharpwave {

/// Averages one formula over cells by Gauss quadrature, or takes it at their centres.
/// Each thread needs its own.
class Sampler {
 public:
  Sampler(const FieldSource& source, const Problem& problem);

  const Formula& formula() const { return evaluator_.formula(); }
  void set_time(double time) { evaluator_.input(time_input) = time; }
  /// Gives the formula the stored material of a cell.
  void set_material(const HostField& material, const Index3& cell);
  /// Gives it all the inputs that follow position and time.
  void set_cell(const std::vector<double>& values) {
    std::copy(values.begin(), values.end(), &evaluator_.input(first_cell_input));
  }

  /// The value for the cell centred here. It has no width along `flat_axis`, if that is given.
  double operator()(const Point& center, int flat_axis = -1);

 private:
  Evaluator evaluator_;
  bool resolves_jumps_;
  Point spacing_{};  // zero along an axis that needs no quadrature
};

/// Fills the components that `sources` name, and refuses a value that is not finite.
void sample_fields(const FieldSources& sources, const Problem& problem, double time,
                   const HostField& material, const HostField& field);

}  // namespace sharpwave
