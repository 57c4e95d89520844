// The host's part in filling ghost cells: the plan, and the values of the boundary formulas.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/partition.hpp"
#include "solver/sampler.hpp"

namespace sharpwave {

class BoundaryValues {
 public:
  /// `problem` and `material` must outlive this object.
  BoundaryValues(const Problem& problem, const Boundaries& boundaries, const Neighbours& neighbours,
                 const HostField& material);

  const GhostPlan& plan() const { return plan_; }

  /// Writes the plan's values_per_stage values. Returns the first formula that is not finite, if
  /// any.
  const Formula* evaluate(double time, double* values);

 private:
  struct Entry {
    int side;
    int value;
    bool is_uniform;  // one evaluation serves all ghost cells of the side
    Sampler sampler;
  };

  bool evaluate_entry(Entry& entry, double* values) const;

  const Grid& grid_;
  HostField material_;
  GhostPlan plan_;
  std::vector<Entry> entries_;
};

}  // namespace sharpwave
