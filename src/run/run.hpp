// A whole run: from a problem to a folder of frames.
#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "base/files.hpp"
#include "base/notice.hpp"
#include "base/stopwatch.hpp"
#include "solver/solver.hpp"

namespace sharpwave {

struct RunOptions {
  bool write_output = true;
  Path folder;  // if empty, a new one under out/
  bool overwrite = false;
  bool restart = false;
  double checkpoint_seconds = HUGE_VAL;
  double max_seconds = HUGE_VAL;
  std::function<bool()> should_stop;  // asked at the end of every step
  std::function<void(const Solver&)> after_step;
  Notify notify = [](const std::string&) {};
};

enum class RunStatus { running, finished, unfinished, failed };

struct RunSummary {
  RunStatus status = RunStatus::running;
  Clock clock;
  Grid grid;
  Path folder;
  std::vector<std::pair<std::string, double>> totals;  // of each variable
  double cell_stages_per_second = 0;
  double stepping_seconds = 0;
  double total_seconds = 0;
  Names changes{};      // that restarts have made to the problem
  std::string error{};  // of a failure
};

/// What a solver alone can tell of its run, with no help from other ranks.
RunSummary progress_of(const Solver& solver, RunStatus status);

/// Runs to the end time, or until it is told to stop and has written a checkpoint. On a numerical
/// failure, it saves the last good state before it throws.
RunSummary run(const Problem& problem, const RunOptions& options = {});

/// The same for a solver that has taken no step.
RunSummary run(Solver& solver, const RunOptions& options, const Stopwatch& since_start = {});

std::string to_json(const RunSummary& summary);

}  // namespace sharpwave
