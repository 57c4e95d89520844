// The check of speed_check.hpp in the course of a run. The device finds the cells to try, and only
// their values come to the host.
#pragma once

#include <optional>
#include <string>

#include "observers/gauge_cells.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

class SpeedWatch {
 public:
  /// `problem` must outlive this object.
  SpeedWatch(const Problem& problem, const Box& block, const TestSwitches& switches);

  /// Each `number` tries another sample. All ranks call this.
  std::optional<std::string> look(const Field& q, const Field& material, Offset number);

 private:
  const Problem& problem_;
  Box block_;
  int variables_, materials_;
  Offset sample_size_;
  GaugeCells of_state_, of_material_;
};

}  // namespace sharpwave
