#include "io/run_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <functional>

#include "base/errors.hpp"
#include "base/world.hpp"

namespace sharpwave {

void make_folders(const Path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    throw ResourceError("cannot make the folder " + folder.string() + ": " + error.message());
}

std::string file_names::frame(int number) { return fmt::format("frame_{:04}.h5", number); }

std::vector<int> frames_in(const Path& folder) {
  std::vector<int> numbers;
  std::error_code no_folder;
  for (const auto& entry : std::filesystem::directory_iterator(folder, no_folder)) {
    const std::string name = entry.path().filename().string();
    int number = -1;
    if (std::sscanf(name.c_str(), "frame_%6d", &number) == 1 && name == file_names::frame(number)) {
      numbers.push_back(number);
    }
  }
  std::ranges::sort(numbers);
  return numbers;
}

bool holds_frames(const Path& folder) {
  return !frames_in(folder).empty() || std::filesystem::exists(folder / file_names::checkpoint);
}

bool has_seen_run(const Path& folder) {
  return !folder.empty() &&
         (holds_frames(folder) || std::filesystem::exists(folder / file_names::lock));
}

namespace {

Path rename_to_first_free(const Path& path, const std::function<Path(int)>& nth_name) {
  int n = 1;
  while (is_taken(nth_name(n))) ++n;
  std::filesystem::rename(path, nth_name(n));
  return nth_name(n);
}

}  // namespace

Path set_aside(const Path& path) {
  return rename_to_first_free(path, [&](int n) {
    return Path(path).replace_extension(fmt::format("{}{}", n, path.extension().string()));
  });
}

Path set_aside_as_damaged(const Path& path) {
  return rename_to_first_free(
      path, [&](int n) { return path.string() + ".damaged" + (n == 1 ? "" : std::to_string(n)); });
}

Path new_run_folder(const std::string& name) {
  make_folders("out");
  for (int n = 1;; ++n) {
    Path folder = Path("out") / (n == 1 ? name : fmt::format("{}_{}", name, n));
    if (mkdir(folder.c_str(), 0777) == 0) return folder;
    if (errno != EEXIST) fail_on_file("make the folder", folder);
  }
}

ScratchFolder::ScratchFolder(Path parent) {
  // Ranks on other nodes cannot see this node's temporary folder.
  if (parent.empty()) parent = world::size() > 1 ? "." : temporary_place();
  world::on_root([&] { own_.emplace(parent / ".sharpwave_"); });
  path_ = *world::first_of(own_ ? own_->path().string() : "");
}

FolderLock::FolderLock(const Path& folder) {
  make_folders(folder);
  descriptor_ = open((folder / file_names::lock).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0) fail_on_file("write in", folder);
  // Any other failure means that the file system has no locks, which is no reason not to run.
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(descriptor_);
    throw ResourceError("another run is writing to " + folder.string() +
                        "; wait for it, or choose another --out");
  }
}

FolderLock::~FolderLock() { close(descriptor_); }

}  // namespace sharpwave
