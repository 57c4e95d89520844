// A text file that only grows, and that a restart cuts back to a known length.
#pragma once

#include <cstdint>
#include <string>

#include "base/checksum.hpp"
#include "base/files.hpp"
#include "base/notice.hpp"

namespace sharpwave {

/// How far a log had come.
struct LogMark {
  std::int64_t bytes = 0;
  std::int64_t checksum = -1;  // of those; earlier releases kept none
};

/// Whether the file fits the mark, and has only rows of numbers beyond it.
bool is_as_written(const Path& log, const LogMark& mark);

/// All ranks call its functions, and the first one writes.
class LogFile {
 public:
  /// Keeps the lines up to the mark. If they are not those that were written, in whatever encoding
  /// and line ends, the file is set aside and a new one begins with the header. `notify` is told
  /// what became of lines that could not be kept.
  LogFile(Path path, const std::string& header, const LogMark& mark, const Notify& notify);
  ~LogFile();
  LogFile(const LogFile&) = delete;
  LogFile& operator=(const LogFile&) = delete;

  void append(const std::string& text);
  /// Flushes the file to the disk.
  LogMark flush();

 private:
  bool finds_mark(const std::string& header, const LogMark& mark);

  Path path_;
  int descriptor_ = -1;
  std::int64_t length_ = 0;
  Checksum checksum_;
};

}  // namespace sharpwave
