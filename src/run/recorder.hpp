// Writes what a run leaves in its folder.
#pragma once

#include <future>
#include <optional>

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

  void after_step();
  /// Where it can, this leaves most of the work to another thread, and any later call may throw its
  /// error.
  void write_frame();
  /// Saves the state between frames, and returns the path of the file that holds it.
  Path write_checkpoint();
  void write_summary(const RunSummary& summary);
  /// The same as far as it can, with no help from other ranks.
  void write_failure(const RunSummary& summary);

  /// That restarts have made to the problem.
  Names changes() const;

 private:
  void claim_folder(const RunOptions& options);
  void recover_index(const Notify& notify);
  void write_problem(const Notify& notify);
  void open_logs(const Notify& notify);
  void update_bookmark();
  bool can_write_behind() const;
  void list_frame(const IndexedFrame& frame);
  void wait_for_frame();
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
  /// The frame in flight. Its thread has `frames_`, the index and HDF5 to itself.
  std::future<void> writing_;
};

}  // namespace sharpwave
