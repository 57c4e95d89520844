// A whole run: from a problem to a folder of frames.
#pragma once

#include <functional>
#include <string>

#include "io/files.hpp"
#include "solver/solver.hpp"

namespace sharpwave {

struct RunOptions {
  bool write_output = true;
  Path folder;  // if empty, a new one under out/
  bool overwrite = false;
  std::function<void(const Solver&)> after_step;
};

struct RunSummary {
  std::string status;  // finished or failed
  Clock clock;
  Grid grid;
  Path folder;
  double cell_stages_per_second = 0;
  double stepping_seconds = 0;
  double total_seconds = 0;
};

/// On a numerical failure, saves the last good state before it throws.
RunSummary run(const Problem& problem, const RunOptions& options = {});

std::string to_json(const RunSummary& summary);

}  // namespace sharpwave
