// Frames and checkpoints: the solution, and all else that it takes to go on from it exactly.
#pragma once

#include <cstdint>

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

/// Whether a snapshot has fields that the host computes from the state.
bool computes_fields(const Problem& problem);

/// A snapshot of the fields that a lone rank held at a clock. Of the solver it reads only what no
/// step changes, so another thread may call it. Nothing else may use HDF5 until it is done.
Names write_held_snapshot(const Path& path, const Solver& solver, const Clock& clock,
                          const HeldFields& held, const Bookmark& bookmark);

/// Puts a snapshot into the solver. Throws an InputError if it is of another problem, and a
/// ResourceError if it is damaged.
Bookmark read_snapshot(const Path& path, Solver& solver);

void write_material(const Path& path, Solver& solver);
/// Refuses a material that is not the one in the file. A run that began with plain means
/// in its mixed cells goes on with them.
void check_material(const Path& path, Solver& solver);

}  // namespace sharpwave
