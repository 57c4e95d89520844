// Writing files so that a crash leaves either the old file or the new one, never half of one.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace sharpwave {

using Path = std::filesystem::path;

/// Throws a ResourceError: "cannot <action> <path>: <what errno says>".
[[noreturn]] void fail_on_file(const std::string& action, const Path& path);

/// The hidden name under which a file is written, before `publish` gives it its own.
Path draft_of(const Path& path);

/// Flushes the draft to the disk and renames it.
void publish(const Path& path);

void write_atomically(const Path& path, const std::string& text);

/// Nothing, unless it is a plain file that can be read.
std::optional<std::string> read_bytes(const Path& path);

/// Up to so many bytes from the start of a plain file; none of anything else.
std::string first_bytes(const Path& path, std::size_t count);

/// Whether the name is taken, if only by a link that leads nowhere.
bool is_taken(const Path& path);
bool is_same_file(const Path& a, const Path& b);

/// Where the running program is.
Path program_folder();

/// The system's folder for temporary files. Throws a ResourceError if there is none.
Path temporary_place();

/// A new folder whose name starts with `prefix`. It goes when this object does.
class TemporaryFolder {
 public:
  explicit TemporaryFolder(const Path& prefix);
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const Path& path() const { return path_; }

 private:
  Path path_;
};

}  // namespace sharpwave
