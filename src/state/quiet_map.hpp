// Decides which patches of the grid a stage may leave out, and changes no bit by it.
//
// A patch sleeps if neither it nor a neighbour has changed for a whole step. It would then be
// computed from the same numbers as before, to the same result, which every register already holds.
#pragma once

#include <vector>

#include "device/partition.hpp"
#include "kernels/grid/boundary.hpp"
#include "kernels/launch/stage.hpp"
#include "time/integrator.hpp"

namespace sharpwave {

class QuietMap {
 public:
  QuietMap(const Layout& layout, const Integrator& integrator, bool splits_dimensions);

  /// A patch stays awake beside a side whose ghost cells do not follow from the block's own.
  void set_boundaries(const GhostPlan& plan, const Neighbours& neighbours);

  /// For a cell that a source acts on.
  void keep_awake(const Index3& cell) { is_forced_[patches_.patch_of(cell)] = 1; }

  /// For whenever the registers have not come from an unbroken sequence of stages.
  void wake_all() { woken_ = stage_; }
  /// The safeguards depend a little on this speed, and `is_settled` allows for a factor of four.
  void note_top_speed(double speed);

  /// For the stage of this number in the step.
  Activity plan(int number);
  /// The cells that this stage computes, and the largest rate of the others, as in a Report.
  Offset awake_cells() const { return awake_cells_; }
  Report::Word sleeping_rate() const { return sleeping_rate_; }

 private:
  struct Row {
    Offset awake_cells;
    Report::Word sleeping_rate;
  };

  int extent(int axis, int place) const;
  int beside(int axis, int place, int towards) const;
  bool is_at_live_side(int axis, int place) const;
  void note_changes(Offset row);
  Row plan_row(Offset row, Report::Word* rates);

  Layout layout_;
  Activity patches_{};
  int stages_to_sleep_;
  bool splits_dimensions_;
  bool is_live_[max_sides] = {};
  bool wraps_[3] = {};
  Offset stage_ = 0, woken_ = 0;
  double top_speed_ = 0;
  std::vector<int> settled_;
  std::vector<Offset> last_change_;  // the last stage in which not all its cells were settled
  std::vector<unsigned char> is_awake_, is_forced_;
  std::vector<Report::Word> rates_;  // for each split sweep, which has its own
  std::vector<Row> rows_;
  Offset awake_cells_ = 0;
  Report::Word sleeping_rate_ = 0;
};

}  // namespace sharpwave
