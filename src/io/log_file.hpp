// A text file that only grows, and that a restart cuts back to a known length.
#pragma once

#include <cstdint>
#include <string>

#include "base/files.hpp"

namespace sharpwave {

/// All ranks call its functions, and the first one writes.
class LogFile {
 public:
  /// Keeps the first `length` bytes. If the file is shorter than that, or they are none, it begins
  /// again with the header.
  LogFile(Path path, const std::string& header, std::int64_t length);
  ~LogFile();
  LogFile(const LogFile&) = delete;
  LogFile& operator=(const LogFile&) = delete;

  void append(const std::string& text);
  /// Flushes the file to the disk, and returns its length.
  std::int64_t flush();

  const Path& path() const { return path_; }
  bool lost_lines() const { return lost_lines_; }

 private:
  Path path_;
  int descriptor_ = -1;
  std::int64_t length_;
  bool lost_lines_ = false;
};

}  // namespace sharpwave
