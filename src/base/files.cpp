#include "base/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#if defined(__APPLE__)
#include <mach-o/dyld.h>
#elif defined(__linux__)
#include <sys/auxv.h>
#endif

#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>

#include "base/errors.hpp"

namespace sharpwave {
namespace {

[[noreturn]] void discard_draft(const Path& path) {
  const int cause = errno;
  unlink(draft_of(path).c_str());
  errno = cause;
  fail_on_file("write", path);
}

Path find_program() {
  std::string name;
#if defined(__APPLE__)
  std::uint32_t size = 4096;
  name.resize(size);
  _NSGetExecutablePath(name.data(), &size);
#elif defined(__linux__)
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the system gives the address as a number
  if (const auto address = getauxval(AT_EXECFN)) name = reinterpret_cast<const char*>(address);
#endif
  std::error_code ignored;
  return std::filesystem::canonical(name.c_str(), ignored);
}

/// Found at the start, since the name may be relative to the working folder of that time.
const Path this_program = find_program();

}  // namespace

void fail_on_file(const std::string& action, const Path& path) {
  const std::string cause = std::strerror(errno);
  throw ResourceError("cannot " + action + " " + path.string() + ": " + cause);
}

Path draft_of(const Path& path) {
  return path.parent_path() / ("." + path.filename().string() + ".draft");
}

void publish(const Path& path) {
  const Path draft = draft_of(path);
  const int descriptor = open(draft.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor < 0) discard_draft(path);
  const bool is_flushed = fsync(descriptor) == 0 || errno == EINVAL;  // EINVAL: not supported here
  close(descriptor);
  if (!is_flushed || rename(draft.c_str(), path.c_str()) != 0) discard_draft(path);
}

void write_atomically(const Path& path, const std::string& text) {
  std::ofstream file(draft_of(path), std::ios::binary);
  file << text;
  file.close();
  if (!file) discard_draft(path);
  publish(path);
}

std::optional<std::string> read_bytes(const Path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return std::nullopt;
  const std::ifstream file(path, std::ios::binary);
  if (!file) return std::nullopt;
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

std::string first_bytes(const Path& path, std::size_t count) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return "";
  std::string bytes(count, '\0');
  std::ifstream file(path, std::ios::binary);
  bytes.resize(file.read(bytes.data(), static_cast<std::streamsize>(count)).gcount());
  return bytes;
}

bool is_taken(const Path& path) {
  std::error_code ignored;
  return std::filesystem::exists(std::filesystem::symlink_status(path, ignored));
}

bool is_same_file(const Path& a, const Path& b) {
  std::error_code ignored;
  return std::filesystem::equivalent(a, b, ignored);
}

Path program_folder() { return this_program.parent_path(); }

Path temporary_place() {
  std::error_code error;
  Path folder = std::filesystem::temp_directory_path(error);
  if (error) throw ResourceError("TMPDIR names no folder for temporary files: " + error.message());
  return folder;
}

TemporaryFolder::TemporaryFolder(const Path& prefix) {
  std::string name = prefix.string() + "XXXXXX";
  if (mkdtemp(name.data()) == nullptr) fail_on_file("make a folder in", prefix.parent_path());
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace sharpwave
