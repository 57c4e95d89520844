#include "io/log_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <sstream>
#include <utility>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "base/world.hpp"
#include "grid/field_checksum.hpp"
#include "io/run_folder.hpp"

namespace sharpwave {
namespace {

/// The checksum of a text's start, if that is whole lines under the header, and fits the mark.
std::optional<Checksum> checksum_up_to(const LogMark& mark, std::istream&& text,
                                       const std::string& header) {
  Checksum sum;
  std::int64_t length = 0;
  for (std::string line; length < mark.bytes && std::getline(text, line) && !text.eof();) {
    line += '\n';
    if (length == 0 && !header.empty() && line != header) return std::nullopt;
    sum.add(length, line);
    length += std::ssize(line);
  }
  if (length != mark.bytes || (mark.checksum >= 0 && mark.checksum != sum.value))
    return std::nullopt;
  return sum;
}

bool has_only_rows_after(const Path& log, std::int64_t start) {
  std::ifstream file(log, std::ios::binary);
  std::string line;
  if (start == 0) std::getline(file, line);  // the header
  if (start > 0) file.seekg(start);
  // A crash may leave zeros at the end of a file.
  constexpr std::string_view of_numbers("0123456789+-.,einfa\0", 20);
  while (std::getline(file, line)) {
    if (line.find_first_not_of(of_numbers) != std::string::npos) return false;
  }
  return true;
}

}  // namespace

bool is_as_written(const Path& log, const LogMark& mark) {
  return checksum_up_to(mark, std::ifstream(log, std::ios::binary), "") &&
         has_only_rows_after(log, mark.bytes);
}

LogFile::LogFile(Path path, const std::string& header, const LogMark& mark, const Notify& notify)
    : path_(std::move(path)) {
  std::optional<std::string> loss;
  world::on_root([&] {
    if (mark.bytes > 0 && !finds_mark(header, mark)) {
      loss = path_.string() +
             " lacks its earlier lines, or they have been changed; it begins again here";
      if (is_taken(path_))
        *loss += ", and the old file is now " + set_aside_as_damaged(path_).string();
    }
    const bool begins_again = loss.has_value();
    if (!begins_again && mark.bytes > 0 && !has_only_rows_after(path_, mark.bytes)) {
      const Path copy = set_aside(path_);
      std::filesystem::copy_file(copy, path_);
      loss = path_.string() + " has lines that the run did not write; they are kept in " +
             copy.string();
    }
    length_ = begins_again ? 0 : mark.bytes;
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (descriptor_ < 0 || ftruncate(descriptor_, length_) != 0) fail_on_file("write", path_);
  });
  length_ = static_cast<std::int64_t>(world::largest(static_cast<double>(length_)));
  if (length_ == 0) append(header);
  if (const auto text = world::first_of(loss)) notify(*text);
}

bool LogFile::finds_mark(const std::string& header, const LogMark& mark) {
  auto sum = checksum_up_to(mark, std::ifstream(path_, std::ios::binary), header);
  if (!sum) {  // an editor may have saved it again
    try {
      const std::string text = read_text(path_, std::uintmax_t{4} << 30U) + "\n";
      sum = checksum_up_to(mark, std::istringstream(text), header);
      if (sum) write_atomically(path_, text);
    } catch (const InputError&) {
      return false;
    }
  }
  checksum_ = sum.value_or(Checksum());
  return sum.has_value();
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
  checksum_.add(length_, text);
  length_ += std::ssize(text);
}

LogMark LogFile::flush() {
  world::on_root([&] {
    if (fdatasync(descriptor_) != 0 && errno != EINVAL) fail_on_file("write", path_);
    // Writing to a file that has been removed succeeds.
    if (access(path_.c_str(), F_OK) != 0) fail_on_file("write", path_);
  });
  // Only the first rank has read the earlier lines.
  return {length_, whole_of(world::is_root() ? checksum_ : Checksum())};
}

}  // namespace sharpwave
