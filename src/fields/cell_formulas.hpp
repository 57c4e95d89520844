// Formulas of a cell's state: the assignments of an event, and the extra fields of the output.
#pragma once

#include <vector>

#include "grid/host_field.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// Each thread needs its own.
class CellFormulas {
 public:
  /// `problem` and `material` must outlive this object.
  CellFormulas(const FieldSources& sources, const Problem& problem, const HostField& material);

  /// The value of each formula in a cell whose variables are q.
  const std::vector<double>& operator()(double time, const Index3& cell, const double* q);

  /// The same from all of a formula's inputs: the place, time, material, variables and derived
  /// fields.
  const std::vector<double>& of(const std::vector<double>& inputs);

 private:
  const Problem& problem_;
  const HostField& material_;
  std::vector<double> inputs_;  // of a formula
  Program material_now_;
  Program means_;
  std::vector<double> results_;
};

/// Gives the state the values of an event's formulas, all of which see the old state. If the
/// new state would be invalid, it changes nothing and says why.
std::optional<std::string> assign_state(const FieldSources& sources, const Problem& problem,
                                        double time, const HostField& material, const HostField& q);

}  // namespace sharpwave
