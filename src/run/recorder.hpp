// Writes what a run leaves in its folder.
#pragma once

#include "base/stopwatch.hpp"
#include "io/run_folder.hpp"
#include "io/xdmf.hpp"
#include "run/run.hpp"

namespace sharpwave {

class Recorder {
 public:
  /// Claims the folder, and writes what does not change in time.
  Recorder(Solver& solver, const RunOptions& options);

  const Path& folder() const { return folder_; }

  void write_next_frame();
  /// Saves the state between frames, and returns the file's path.
  Path write_checkpoint();
  void finish(const RunSummary& summary);

 private:
  void write_index();

  Solver& solver_;
  Path folder_;
  FolderLock lock_;
  std::vector<IndexedFrame> frames_;
  Stopwatch since_index_;
};

}  // namespace sharpwave
