// The host's part in filling ghost cells: the plan, and the values of the boundary formulas.
#pragma once

#include <vector>

#include "boundary/side_values.hpp"
#include "device/partition.hpp"

namespace sharpwave {

class BoundaryValues {
 public:
  /// The arguments but `neighbours` must outlive this object.
  BoundaryValues(const Problem& problem, const Boundaries& boundaries, const Neighbours& neighbours,
                 const HostField& material);

  const GhostPlan& plan() const { return plan_; }

  /// Writes the plan's values_per_stage values for each stage of a step. Returns the first formula
  /// that is not finite, if any. The integrator must be the same in each call.
  const Formula* evaluate(double time, double dt, const Integrator& integrator, double* values,
                          bool only_varying = false);

  /// Where those values of a stage begin and end that depend on time.
  std::vector<std::pair<Offset, Offset>> varying_ranges() const;

  /// Calls visit(side, column, foot, rule) for each column of ghost cells that takes values, as of
  /// the first stage that was last evaluated.
  void for_columns(const std::function<void(const GhostSide&, int, const Index3&, const SideRule&)>&
                       visit) const;

 private:
  struct Side {
    int number;
    std::vector<SideValues> pieces;
    std::vector<SideValues> conditions;  // for each piece but the last

    bool varies() const;
    const SideValues& piece_at(int stage, int column) const;
  };

  const Formula* write_whole(const Side& side, int stage, double* values) const;
  const Formula* write_mixed(const Side& side, int stage, double* values) const;

  const Grid& grid_;
  Box block_;
  int ghosts_;
  GhostPlan plan_;
  std::vector<Side> sides_;
};

}  // namespace sharpwave
