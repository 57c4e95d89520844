// Writes what a run leaves in its folder.
#pragma once

#include <optional>

#include "base/backlog.hpp"
#include "base/stopwatch.hpp"
#include "io/log_file.hpp"
#include "io/run_folder.hpp"
#include "io/xdmf.hpp"
#include "run/gauges.hpp"
#include "run/history.hpp"
#include "run/run.hpp"
#include "run/snapshot.hpp"

namespace sharpwave {

class Recorder {
 public:
  /// Claims the folder, and writes what does not change in time. For a restart it also loads the
  /// solver from the folder.
  Recorder(Solver& solver, const RunOptions& options);

  const Path& folder() const { return folder_; }
  /// The time of the last frame; negative if there is none.
  double frame_time() const { return bookmark_.frame_time; }

  /// Where they can, these two leave all work on the host to another thread, and any later call may
  /// throw its error.
  void after_step();
  void write_frame();
  /// Saves the state between frames, and returns the path of the file that holds it.
  Path write_checkpoint();
  void write_summary(const RunSummary& summary);
  /// The same as far as it can, with no help from other ranks.
  void write_failure(const RunSummary& summary);

  /// That restarts have made to the problem.
  Names changes() const { return split_at(bookmark_.changes, '\n'); }

 private:
  void claim_folder(const RunOptions& options);
  void recover_index(const Notify& notify);
  void write_problem(const Notify& notify);
  void open_logs(const Notify& notify);
  void run_task(const std::function<void()>& task, bool is_behind);
  void log_gauges();
  void update_bookmark();
  Bookmark with_logs_flushed(Bookmark bookmark);
  bool hold_fields();
  void list_frame(const IndexedFrame& frame);
  void write_index();

  Solver& solver_;
  Path folder_;
  FirstValues first_values_;
  std::optional<FolderLock> lock_;
  Bookmark bookmark_;
  std::vector<IndexedFrame> frames_;
  Stopwatch since_index_;
  std::optional<Gauges> gauges_;
  std::optional<LogFile> gauge_log_;
  std::optional<LogFile> totals_log_;
  bool works_behind_;
  HeldFields held_;  // of the frame in flight
  /// Its tasks have the logs, `held_`, `frames_`, the index and HDF5 to themselves.
  Backlog backlog_;
};

}  // namespace sharpwave
