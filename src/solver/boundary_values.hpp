// The host's part in filling ghost cells: the plan, and the values of the boundary formulas.
#pragma once

#include <vector>

#include "grid/host_field.hpp"
#include "solver/partition.hpp"

namespace sharpwave {

/// The formulas of one side, evaluated together for all its ghost cells. What does not depend on
/// time is computed once.
class SideValues {
 public:
  SideValues(const Problem& problem, const FieldSources& sources, const GhostSide& side,
             const HostField& material);

  /// Returns the first formula that is not finite, if any.
  const Formula* evaluate(double time, double* values);

  bool varies() const { return varies_; }
  std::pair<Offset, Offset> range() const {
    return {side_.first_value, side_.value_index(material_.layout.ghosts, 0, 0)};
  }

  /// The cell of the grid that a column of ghost cells stands on.
  Index3 foot_of(int column) const;

 private:
  void give_places(Program& program, int first, int count) const;
  void keep_steady_terms();

  const Grid& grid_;
  const FieldSources& sources_;
  GhostSide side_;
  HostField material_;
  int inputs_;
  bool varies_ = false;  // in time
  // The ghost cells that differ. Point n is in layer n / columns_.
  int columns_ = 1;
  int layers_ = 1;
  Expression steady_;
  std::vector<double> steady_values_;  // by term, then by point
  std::optional<Program> program_;
};

class BoundaryValues {
 public:
  /// The arguments but `neighbours` must outlive this object.
  BoundaryValues(const Problem& problem, const Boundaries& boundaries, const Neighbours& neighbours,
                 const HostField& material);

  const GhostPlan& plan() const { return plan_; }

  /// Writes the plan's values_per_stage values. Returns the first formula that is not finite, if
  /// any.
  const Formula* evaluate(double time, double* values, bool only_varying = false);

  /// Where those values begin and end that depend on time.
  std::vector<std::pair<Offset, Offset>> varying_ranges() const;

  /// Calls visit(side, column, foot) for each column of ghost cells that takes values.
  void for_columns(const std::function<void(const GhostSide&, int, const Index3&)>& visit) const;

 private:
  GhostPlan plan_;
  std::vector<std::pair<int, SideValues>> sides_;
};

}  // namespace sharpwave
