#include "io/log_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "base/world.hpp"

namespace sharpwave {

LogFile::LogFile(Path path, const std::string& header, std::int64_t length)
    : path_(std::move(path)), length_(length) {
  world::on_root([&] {
    std::error_code missing;
    const auto size = static_cast<std::int64_t>(std::filesystem::file_size(path_, missing));
    lost_lines_ = length > 0 && (missing || size < length);
    // What is left of a damaged file is set aside, not destroyed.
    if (lost_lines_ && !missing) std::filesystem::rename(path_, path_.string() + ".damaged");
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (descriptor_ < 0 || ftruncate(descriptor_, lost_lines_ ? 0 : length) != 0)
      fail_on_file("write", path_);
  });
  lost_lines_ = world::largest(lost_lines_ ? 1 : 0) > 0;
  if (lost_lines_) length_ = 0;
  if (length_ == 0) append(header);
}

LogFile::~LogFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

void LogFile::append(const std::string& text) {
  world::on_root([&] {
    for (std::size_t done = 0; done < text.size();) {
      const ssize_t count = write(descriptor_, text.data() + done, text.size() - done);
      if (count < 0) fail_on_file("write", path_);
      done += count;
    }
  });
  length_ += static_cast<std::int64_t>(text.size());
}

std::int64_t LogFile::flush() {
  world::on_root([&] {
    if (fdatasync(descriptor_) != 0 && errno != EINVAL) fail_on_file("write", path_);
  });
  return length_;
}

}  // namespace sharpwave
