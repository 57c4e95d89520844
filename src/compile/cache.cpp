#include "compile/cache.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <fstream>
#include <future>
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
/// system has no locks, two processes may compile the same entry, which only costs time. With no
/// label to tell the user what for, it does not wait.
class EntryLock {
 public:
  EntryLock(const Path& file, const std::string& label)
      : descriptor_(open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600)) {
    if (descriptor_ < 0) fail_on_file("write to the kernel cache,", file.parent_path());
    for (int tries = 0; !is_interrupted(); ++tries) {
      is_held_ = flock(descriptor_, LOCK_EX | LOCK_NB) == 0;
      is_taken_ = !is_held_ && errno == EWOULDBLOCK;
      if (!is_taken_ || label.empty()) break;
      if (tries == 0) notice("waiting for another process, which is compiling " + label);
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
  }
  ~EntryLock() { close(descriptor_); }
  EntryLock(const EntryLock&) = delete;
  EntryLock& operator=(const EntryLock&) = delete;

  bool is_held() const { return is_held_; }
  bool is_taken() const { return is_taken_; }

 private:
  int descriptor_;
  bool is_held_ = false;
  bool is_taken_ = false;
};

/// Removes the work of compilers that were killed.
void sweep_up(const Path& folder, const std::string& prefix) {
  std::error_code ignored;
  for (const Path& path : std::vector<Path>(fs::directory_iterator(folder), {})) {
    if (path.filename().string().starts_with(prefix)) fs::remove_all(path, ignored);
  }
}

/// A precompiled header is too large for `digest`, and GCC would not notice all damage itself.
std::string checksum(const Path& path) {
  std::ifstream file(path, std::ios::binary);
  std::string block(1 << 20, '\0');
  std::string sums = path.filename();
  while (file.read(block.data(), std::ssize(block)).gcount() > 0)
    sums +=
        std::to_string(std::hash<std::string_view>()({block.data(), block.data() + file.gcount()}));
  return digest(sums);
}

Path checksum_file(Path precompiled) { return precompiled.replace_extension("sum"); }

/// Precompiles into the cache, unless another process is at it or the disk is nearly full.
void add_precompiled(const ModuleSource& common, const Path& entry) {
  const Path folder = entry.parent_path();
  const std::string key = entry.stem();
  const EntryLock lock(folder / (key + ".lock"), "");
  if (lock.is_taken() || fs::space(folder).available < 1'000'000'000) return;
  if (lock.is_held()) sweep_up(folder, key + ".work-");
  const TemporaryFolder work(folder / (key + ".work-"));
  const Path made = precompile(common, work.path());
  if (key_of(common) != key) return;
  // They are large, so those of earlier builds go.
  for (const auto& old : std::vector(fs::directory_iterator(folder), {})) {
    if (old.path().extension() == ".gch" &&
        old.last_write_time() < fs::last_write_time(made) - std::chrono::hours(1))
      fs::remove(old);
  }
  fs::rename(made, entry);
  write_atomically(checksum_file(entry), checksum(entry));
}

/// Compiles with the precompiled header. If there is none yet, it makes one meanwhile, for the next
/// module. That header is only an aid: after any failure, the verdict is that of a plain attempt.
std::string compile_quickly(const ModuleSource& source, const Path& cache, const Path& work) {
  const std::optional<ModuleSource> common = common_part(source);
  if (!common) return compile(source, work);
  const std::string name = key_of(*common) + ".gch";
  Path precompiled;
  for (const Path& path : {toolchain().shipped() / name, cache / name}) {
    if (precompiled.empty() && read_bytes(checksum_file(path)) == checksum(path))
      precompiled = path;
  }
  try {
    std::future<void> making;  // waits as it goes, and keeps its errors to itself
    if (precompiled.empty()) making = std::async(add_precompiled, *common, cache / name);
    return compile(source, work, precompiled);
  } catch (const InputError&) {
  } catch (const ResourceError&) {
  }
  sweep_up(work, "");
  std::string bytes = compile(source, work);
  std::error_code read_only;
  fs::remove(precompiled, read_only);  // it is at fault, perhaps by an update of the compiler
  return bytes;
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
  const std::string bytes = compile_quickly(source, folder, work.path());
  if (key_of(source) != key)
    throw ResourceError("a header changed while " + source.label + " was compiled; try again");
  write_atomically(work.path() / "entry", sealed(key, bytes));
  std::error_code error;
  if (!first_bytes(work.path() / "log", 1).empty())
    fs::rename(work.path() / "log", folder / (key + ".log"), error);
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
