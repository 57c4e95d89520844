// The folder of a run: its files' names, and the lock that keeps a second run out.
#pragma once

#include <string>
#include <vector>

#include "base/files.hpp"

namespace sharpwave {

namespace file_names {
constexpr const char* material = "material.h5";
constexpr const char* checkpoint = "checkpoint.h5";
constexpr const char* problem = "problem.toml";
constexpr const char* index = "index.xdmf";
constexpr const char* summary = "run.json";
constexpr const char* gauges = "gauges.csv";
constexpr const char* totals = "totals.csv";
constexpr const char* lock = ".lock";
std::string frame(int number);
}  // namespace file_names

/// The numbers of the frames in a folder, rising.
std::vector<int> frames_in(const Path& folder);

/// Whether it has a frame or a checkpoint.
bool holds_frames(const Path& folder);
/// Whether a run has ever begun in it.
bool has_seen_run(const Path& folder);

/// Renames NAME.EXT to the first of NAME.1.EXT, NAME.2.EXT, ... that is free, and says which.
Path set_aside(const Path& path);
/// Renames it to the first of NAME.EXT.damaged, NAME.EXT.damaged2, ... that is free, and says
/// which.
Path set_aside_as_damaged(const Path& path);

void make_folders(const Path& folder);

/// Makes a folder that did not exist before: out/NAME, else out/NAME_2, and so on.
Path new_run_folder(const std::string& name);

/// An empty folder that all ranks see, and that goes when this object does. All ranks make one.
class ScratchFolder {
 public:
  /// Inside `parent`, if that is given.
  explicit ScratchFolder(Path parent = {});

  const Path& path() const { return path_; }

 private:
  std::optional<TemporaryFolder> own_;
  Path path_;
};

/// Makes the folder if need be, and holds its lock while it lives. The system drops the lock when
/// the process ends, however it ends.
class FolderLock {
 public:
  explicit FolderLock(const Path& folder);
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

 private:
  int descriptor_;
};

}  // namespace sharpwave
