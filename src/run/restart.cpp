#include "run/restart.hpp"

#include <fmt/format.h>

#include "base/world.hpp"
#include "io/run_folder.hpp"

namespace sharpwave {
namespace {

/// Whether the checkpoint was written after this many frames, and so follows the last of them.
bool follows(const Path& checkpoint, std::int64_t frames) {
  bool result = false;
  world::together([&] {
    result = Hdf5File(checkpoint, Hdf5File::Mode::read).number_attribute("restart_frames") ==
             static_cast<double>(frames);
  });
  return result;
}

}  // namespace

std::optional<Bookmark> restart_from(const Path& folder, Solver& solver, const Notify& notify) {
  const std::vector<int> numbers = frames_in(folder);
  const Path checkpoint = folder / file_names::checkpoint;
  const bool has_checkpoint = std::filesystem::exists(checkpoint);
  if (numbers.empty() && !has_checkpoint) {
    notify(folder.string() + " holds no frame yet, so the run starts from t = 0");
    return std::nullopt;
  }

  std::optional<Bookmark> bookmark;
  Path source;
  const auto load = [&](const Path& path) {
    bookmark = read_snapshot(path, solver);
    source = path;
  };
  const auto skipping_damage = [&](const std::function<void()>& action) {
    try {
      action();
      return true;
    } catch (const ResourceError& error) {
      notify(error.what() + std::string("; it is passed over"));
      return false;
    }
  };
  for (auto number = numbers.rbegin(); number != numbers.rend() && !bookmark; ++number) {
    skipping_damage([&] { load(folder / file_names::frame(*number)); });
  }
  const bool is_checkpoint_whole = !has_checkpoint || skipping_damage([&] {
    if (!bookmark || follows(checkpoint, bookmark->frames)) load(checkpoint);
  });
  if (!bookmark)
    throw ResourceError(folder.string() + " holds no whole frame; start again with --overwrite");
  if (!is_checkpoint_whole) load(Path(source));  // the checkpoint may have been read in part

  const Problem& problem = solver.problem();
  if (solver.time() > problem.time.end) {
    Origin{problem.file, 0, "time.end"}.refuse(fmt::format(
        "is {}, but {} is already at t = {}", problem.time.end, source.string(), solver.time()));
  }
  if (const Path material = folder / file_names::material; std::filesystem::exists(material)) {
    skipping_damage([&] { check_material(material, solver); });
  }
  notify(fmt::format("continuing from {}, at t = {}", source.string(), solver.time()));
  return bookmark;
}

}  // namespace sharpwave
