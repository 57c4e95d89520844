// The progress line of a run.
#pragma once

#include <string>

#include "base/stopwatch.hpp"
#include "solver/solver.hpp"

namespace sharpwave {

/// "3.2 s", "4 min 05 s", "2 h 13 min"
std::string describe_duration(double seconds);

/// On a terminal it redraws one line. Into a log it writes lines, ever more rarely.
class Progress {
 public:
  Progress();
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void update(const Solver& solver);

 private:
  bool is_terminal_;
  bool has_drawn_ = false;
  double first_time_ = -1;
  double next_report_ = 0;
  Stopwatch stopwatch_;
};

}  // namespace sharpwave
