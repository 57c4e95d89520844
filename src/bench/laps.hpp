// Timing the steps of a problem. All ranks call these alike.
#pragma once

#include <memory>
#include <vector>

#include "solver/solver.hpp"

namespace sharpwave {

/// Some steps in a row.
struct Lap {
  double seconds = 0;  // of the slowest rank
  double steps = 0;
  double cell_stages = 0;

  double rate() const { return cell_stages / seconds; }
};

/// Steps on for as long as it is asked to, and begins again at the end time. It computes quiet
/// regions too, so that the first steps cost what later ones do.
class LapTimer {
 public:
  explicit LapTimer(Problem problem);

  /// At least one step. Throws Interrupted if the user asks for that.
  Lap run_for(double seconds);
  /// Of the bits of the state after so many more steps.
  std::vector<std::int64_t> checksums_after(int steps);

  const Solver& solver() const { return *solver_; }

 private:
  void start();

  Problem problem_;
  std::unique_ptr<Solver> solver_;
};

/// The median of some numbers, and their range.
struct Spread {
  double least, median, most;
};

Spread spread_of(std::vector<double> values);

}  // namespace sharpwave
