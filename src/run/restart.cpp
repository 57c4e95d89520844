#include "run/restart.hpp"

#include <fmt/format.h>

#include "base/world.hpp"
#include "input/read_problem.hpp"
#include "io/run_folder.hpp"

namespace sharpwave {
namespace {

/// Whether the checkpoint was written after this many frames, and so follows the last of them.
bool follows(const Path& checkpoint, std::int64_t frames) {
  bool result = false;
  world::together([&] {
    result = Hdf5File(checkpoint).number_attribute("restart_frames") == static_cast<double>(frames);
  });
  return result;
}

/// What the run was, and what it is asked to be. Of a run by an earlier release, only the problem
/// in its folder tells.
std::array<ProblemFacts, 2> facts_to_compare(const Path& folder, const Bookmark& bookmark,
                                             const Solver& solver, const FirstValues& first,
                                             const Notify& notify) {
  const Problem& problem = solver.problem();
  if (!bookmark.facts.empty())
    return {facts_in(bookmark.facts), facts_of(problem, solver.clock(), first)};
  const Path record = folder / file_names::problem;
  try {
    const Problem old = read_problem(record, problem.catalog);
    notify(
        fmt::format("an earlier release began this run, so the problem is compared with {}, and a "
                    "change within a data file may go unseen",
                    record.string()));
    return {facts_of(old, solver.clock(), {}), facts_of(problem, solver.clock(), {})};
  } catch (const InputError& error) {
    notify(fmt::format(
        "warning: an earlier release began this run, and changes to its problem may go unseen: {}",
        error.what()));
    return {};
  }
}

}  // namespace

std::optional<Bookmark> restart_from(const Path& folder, Solver& solver, const FirstValues& first,
                                     const Notify& notify) {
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
  std::vector<Path> damaged;
  const auto skipping_damage = [&](const Path& path, const std::function<void()>& action) {
    try {
      action();
      return true;
    } catch (const ResourceError& error) {
      notify(error.what() + std::string("; it is passed over"));
      damaged.push_back(path);
      return false;
    }
  };
  for (auto number = numbers.rbegin(); number != numbers.rend() && !bookmark; ++number) {
    const Path frame = folder / file_names::frame(*number);
    skipping_damage(frame, [&] { load(frame); });
  }
  const bool is_checkpoint_whole = !has_checkpoint || skipping_damage(checkpoint, [&] {
    if (!bookmark || follows(checkpoint, bookmark->frames)) load(checkpoint);
  });
  if (!bookmark)
    throw ResourceError(folder.string() + " holds no whole frame; start again with --overwrite");
  if (!is_checkpoint_whole) load(Path(source));  // the checkpoint may have been read in part

  const Problem& problem = solver.problem();
  const Path material = folder / file_names::material;
  const bool is_material_checked =
      std::filesystem::exists(material) &&
      skipping_damage(material, [&] { check_material(material, solver); });
  auto facts = facts_to_compare(folder, *bookmark, solver, first, notify);
  // That check allows for another machine's rounding, which a checksum cannot.
  for (const FieldSource& field : problem.material) {
    if (is_material_checked && !field.moves())
      facts[0].erase("material." + problem.material_names[field.component]);
  }
  const Names changes = changes_between(facts[0], facts[1], problem, solver.time());
  if (solver.time() > problem.time.end) {
    Origin{problem.file, 0, "time.end"}.refuse(fmt::format(
        "is {}, but {} is already at t = {}", problem.time.end, source.string(), solver.time()));
  }

  for (const std::string& change : changes) {
    const std::string line = fmt::format("from t = {} on, {}", solver.time(), change);
    notify(line);
    bookmark->changes += line + "\n";
  }
  notify(fmt::format("continuing from {}, at t = {}", source.string(), solver.time()));
  world::on_root([&] {
    for (const Path& path : damaged)
      notify(fmt::format("{} is kept as {}", path.string(), set_aside_as_damaged(path).string()));
  });
  return bookmark;
}

}  // namespace sharpwave
