#include "compile/cache.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <thread>

#include "base/errors.hpp"
#include "base/interrupt.hpp"
#include "base/notice.hpp"
#include "compile/digest.hpp"
#include "compile/toolchain.hpp"

namespace sharpwave {
namespace {

namespace fs = std::filesystem;

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

/// Whether the nearest folder that exists, from this one up, can be written.
bool can_be_made(Path folder) {
  while (access(folder.c_str(), F_OK) != 0 && folder.has_relative_path())
    folder = folder.parent_path();
  return access(folder.c_str(), W_OK) == 0;
}

/// What is in the cache gets executed, so no one else may put it there.
void require_own(const Path& folder) {
  struct stat status {};
  if (stat(folder.c_str(), &status) != 0) return;
  if ((status.st_uid != geteuid() && status.st_uid != 0) || (status.st_mode & S_IWOTH) != 0) {
    throw ResourceError("the kernel cache " + folder.string() +
                        " is another user's, or anyone may write to it; set SHARPWAVE_CACHE to a "
                        "folder of your own");
  }
}

std::string sealed(const std::string& key, const std::string& bytes) {
  return bytes + digest(key + bytes);
}

std::optional<std::string> unsealed(const Path& entry, const std::string& key) {
  const std::string bytes = read_bytes(entry).value_or("");
  if (bytes.size() <= digest_length) return std::nullopt;
  std::string content = bytes.substr(0, bytes.size() - digest_length);
  if (bytes != sealed(key, content)) return std::nullopt;
  return content;
}

bool is_whole(const Path& entry, const std::string& key) {
  return unsealed(entry, key).has_value();
}

Path make_cache_folder() {
  Path folder = cache_folder();
  std::error_code error;
  if (fs::create_directories(folder, error)) fs::permissions(folder, fs::perms::owner_all, error);
  require_own(folder);
  return folder;
}

/// The right to compile one entry. The system takes it back when a process dies. Where a file
/// system has no locks, two processes may compile the same entry, which only costs time.
class EntryLock {
 public:
  EntryLock(const Path& file, const std::string& label)
      : descriptor_(open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600)) {
    if (descriptor_ < 0) fail_on_file("write to the kernel cache,", file.parent_path());
    for (int tries = 0; !is_interrupted(); ++tries) {
      is_held_ = flock(descriptor_, LOCK_EX | LOCK_NB) == 0;
      if (is_held_ || errno != EWOULDBLOCK) break;
      if (tries == 0) notice("waiting for another process, which is compiling " + label);
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
  }
  ~EntryLock() { close(descriptor_); }
  EntryLock(const EntryLock&) = delete;
  EntryLock& operator=(const EntryLock&) = delete;

  bool is_held() const { return is_held_; }

 private:
  int descriptor_;
  bool is_held_ = false;
};

/// Removes the work of compilers that were killed.
void sweep_up(const Path& folder, const std::string& prefix) {
  std::error_code ignored;
  for (const Path& path : std::vector<Path>(fs::directory_iterator(folder), {})) {
    if (path.filename().string().rfind(prefix, 0) == 0) fs::remove_all(path, ignored);
  }
}

}  // namespace

Path cache_folder() {
  if (!variable("SHARPWAVE_CACHE").empty()) return fs::absolute(variable("SHARPWAVE_CACHE"));
  for (const Path& caches : {Path(variable("XDG_CACHE_HOME")), Path(variable("HOME")) / ".cache"}) {
    Path folder = caches / "sharpwave";
    if (caches.is_absolute() && (access(folder.c_str(), R_OK) == 0 || can_be_made(folder)))
      return folder;
  }
  return fs::temp_directory_path() / fmt::format("sharpwave-{}", geteuid());
}

std::optional<Path> find_cached(const std::string& key) {
  const std::string name = key + ".so";
  if (is_whole(toolchain().shipped() / name, key)) return toolchain().shipped() / name;
  require_own(cache_folder());
  if (is_whole(cache_folder() / name, key)) return cache_folder() / name;
  return std::nullopt;
}

Path fill_cache(const ModuleSource& source, const std::string& key) {
  require_compiler(source);
  const Path folder = make_cache_folder();
  const EntryLock lock(folder / (key + ".lock"), source.label);
  stop_if_interrupted();
  Path entry = folder / (key + ".so");
  if (is_whole(entry, key)) return entry;
  if (lock.is_held()) sweep_up(folder, key + ".work-");
  notice("compiling " + source.label);

  const TemporaryFolder work(folder / (key + ".work-"));
  const std::string bytes = compile(source, work.path());
  if (key_of(source) != key)
    throw ResourceError("a header changed while " + source.label + " was compiled; try again");
  write_atomically(work.path() / "entry", sealed(key, bytes));
  std::error_code error;
  if (fs::is_directory(entry, error)) fs::remove_all(entry, error);
  fs::rename(work.path() / "entry", entry);
  return entry;
}

std::optional<std::string> read_note(const std::string& name) {
  return unsealed(cache_folder() / name, name);
}

void write_note(const std::string& name, const std::string& text) {
  write_atomically(make_cache_folder() / name, sealed(name, text));
}

}  // namespace sharpwave
