// Frames and checkpoints: the solution, and all else that it takes to go on from it exactly.
#pragma once

#include <cstdint>
#include <functional>

#include "io/frame.hpp"
#include "io/log_file.hpp"
#include "run/output_fields.hpp"

namespace sharpwave {

/// How far the folder's records had come.
struct Bookmark {
  std::int64_t frames = 0;  // written so far
  double frame_time = -1;   // of the last of them
  LogMark gauges, totals;
  std::string facts;    // see history.hpp; earlier releases kept none
  std::string changes;  // that restarts have made, a line for each
};

/// Returns the names of the datasets that are shaped like the grid.
Names write_snapshot(const Path& path, Solver& solver, const Bookmark& bookmark);

/// The same in two parts, for a lone rank. What this returns needs the solver's problem but not its
/// state, and may be called by another thread. Nothing else may use HDF5 until it is done.
std::function<Names()> begin_snapshot(const Path& path, Solver& solver, const Bookmark& bookmark);

/// Puts a snapshot into the solver. Throws an InputError if it is of another problem, and a
/// ResourceError if it is damaged.
Bookmark read_snapshot(const Path& path, Solver& solver);

void write_material(const Path& path, Solver& solver);
/// Refuses a material that is not the one in the file. A run of sound that began with plain means
/// in its mixed cells goes on with them.
void check_material(const Path& path, Solver& solver);

}  // namespace sharpwave
