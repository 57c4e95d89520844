#include "run/recorder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <fstream>

#include "base/memory.hpp"
#include "base/parallel.hpp"
#include "base/world.hpp"
#include "fields/initial_data.hpp"
#include "io/ownership.hpp"
#include "run/restart.hpp"

namespace sharpwave {
namespace {

/// Ranks write together, which MPI does not allow beside the messages of a step.
bool can_work_behind(const Problem& problem) {
  if (world::size() > 1) return false;
  const bool computes = computes_fields(problem);
  const double copies = problem.scheme.is_single() && !computes ? 1 : 2;
  const double held = field_bytes(problem, {{0, 0, 0}, problem.grid.cells}, 1);
  // A thread has a stack and a heap of its own.
  return copies * held + 2e8 + (computes ? 8e7 * parallel_threads() : 0) < available_memory().bytes;
}

}  // namespace

Recorder::Recorder(Solver& solver, const RunOptions& options)
    : solver_(solver),
      folder_(options.folder),
      first_values_(first_values(solver)),
      works_behind_(can_work_behind(solver.problem())) {
  world::on_root([&] { claim_folder(options); });
  folder_ = *world::first_of(folder_.string());
  if (options.restart)
    bookmark_ = restart_from(folder_, solver, first_values_, options.notify).value_or(Bookmark());
  world::on_root([&] {
    recover_index(options.notify);
    write_problem(options.notify);
  });
  write_material(folder_ / file_names::material, solver);
  open_logs(options.notify);
  if (bookmark_.frames == 0 || solver.fire_events()) after_step();
}

void Recorder::claim_folder(const RunOptions& options) {
  if (options.restart && !has_seen_run(folder_)) {
    throw InputError(folder_.empty() ? "--restart needs --out, the folder of the run to continue"
                                     : folder_.string() + " holds no run to restart");
  }
  if (folder_.empty()) folder_ = new_run_folder(Path(solver_.problem().file).stem().string());
  require_safe_folder(folder_, solver_.problem(), options.restart);
  lock_.emplace(folder_);
  if (options.restart || !holds_frames(folder_)) return;
  if (!options.overwrite) {
    throw InputError(
        folder_.string() +
        " already holds frames; add --restart to continue them, or --overwrite to replace them");
  }
  clear_run(folder_);
}

void Recorder::recover_index(const Notify& notify) {
  for (const int number : frames_in(folder_)) {
    if (number >= bookmark_.frames) break;
    try {
      const Hdf5File file(folder_ / file_names::frame(number));
      frames_.push_back(
          {file_names::frame(number), file.number_attribute("time"), field_datasets(file)});
    } catch (const ResourceError& error) {
      notify(error.what() + std::string("; it is left out of the index"));
    }
  }
}

/// The record of the run so far is kept beside the new one. A file of the user's, or one that is
/// being read, keeps its name too.
void Recorder::write_problem(const Notify& notify) {
  const Problem& problem = solver_.problem();
  std::string text = problem_mark;
  if (!bookmark_.changes.empty())
    text += "# Restarts changed it, so from t = 0 this file may give another run:\n";
  for (const std::string& change : changes()) text += "#   " + change + "\n";
  text = signed_record(text + problem.resolved);

  const auto is_record = [&](const Path& path) {
    return begins_with(path, problem_mark) && input_at(path, problem.inputs) == nullptr;
  };
  Path path = folder_ / file_names::problem;
  while (is_taken(path) && read_bytes(path) != text && !is_record(path))
    path = next_record_name(path);
  if (path.filename() != file_names::problem)
    notify("the problem as it is run is in " + path.string());
  if (is_record(next_record_name(path))) set_aside(next_record_name(path));
  if (read_bytes(path) == text) return;
  if (is_taken(path) && (bookmark_.frames > 0 || !is_unchanged_record(path))) set_aside(path);
  write_atomically(path, text);
}

void Recorder::open_logs(const Notify& notify) {
  const Problem& problem = solver_.problem();
  totals_log_.emplace(folder_ / file_names::totals,
                      "time," + join(problem.model.variables, ",") + "\n", bookmark_.totals,
                      notify);
  if (problem.gauges.empty()) return;
  gauges_.emplace(solver_);
  gauge_log_.emplace(folder_ / file_names::gauges, gauges_->header(), bookmark_.gauges, notify);
}

void Recorder::run_task(const std::function<void()>& task, bool is_behind) {
  if (is_behind) return backlog_.add(task);
  backlog_.wait();
  task();
}

void Recorder::log_gauges() {
  if (gauges_)
    run_task([this, lines = gauges_->drain()] { gauge_log_->append(lines()); }, works_behind_);
}

void Recorder::after_step() {
  backlog_.poll();
  if (!gauges_) return;
  gauges_->sample();
  if (gauges_->is_full()) log_gauges();
}

void Recorder::update_bookmark() {
  bookmark_.facts = facts_as_text(facts_of(solver_.problem(), solver_.clock(), first_values_));
  if (const auto time = solver_.first_edit()) {
    const std::string line = fmt::format("from t = {}, a script has changed the state\n", *time);
    if (bookmark_.changes.find(line) == std::string::npos) bookmark_.changes += line;
  }
}

/// The logs reach the disk before the file that gives their lengths.
Bookmark Recorder::with_logs_flushed(Bookmark bookmark) {
  bookmark.totals = totals_log_->flush();
  if (gauge_log_) bookmark.gauges = gauge_log_->flush();
  return bookmark;
}

/// Whether the frame is worth a copy, and has got one. No step follows the last.
bool Recorder::hold_fields() {
  if (!works_behind_ || solver_.time() == solver_.problem().time.end) return false;
  try {
    solver_.hold(held_);
  } catch (const ResourceError&) {
    held_ = {};
    works_behind_ = false;
  }
  return works_behind_;
}

void Recorder::write_frame() {
  backlog_.wait();
  const std::string totals =
      fmt::format("{},{}\n", solver_.time(), fmt::join(solver_.totals(), ","));
  const std::string name = file_names::frame(static_cast<int>(bookmark_.frames++));
  bookmark_.frame_time = solver_.time();
  update_bookmark();
  const bool is_held = hold_fields();
  log_gauges();
  const auto write = [this, totals, name, is_held, clock = solver_.clock(), bookmark = bookmark_] {
    totals_log_->append(totals);
    const Bookmark marked = with_logs_flushed(bookmark);
    list_frame({name, clock.time,
                is_held ? write_held_snapshot(folder_ / name, solver_, clock, held_, marked)
                        : write_snapshot(folder_ / name, solver_, marked)});
  };
  run_task(write, is_held);
}

void Recorder::list_frame(const IndexedFrame& frame) {
  frames_.push_back(frame);
  world::on_root([&] {
    // The index grows with every frame, so a long one is rewritten only now and then.
    if (frames_.size() <= 100 || since_index_.seconds() > 2) write_index();
    std::filesystem::remove(folder_ / file_names::checkpoint);
  });
}

Path Recorder::write_checkpoint() {
  log_gauges();
  backlog_.wait();
  update_bookmark();
  write_snapshot(folder_ / file_names::checkpoint, solver_, with_logs_flushed(bookmark_));
  return folder_ / file_names::checkpoint;
}

void Recorder::write_index() {
  write_atomically(folder_ / file_names::index, xdmf_index(solver_.problem(), frames_));
  since_index_ = {};
}

void Recorder::write_summary(const RunSummary& summary) {
  backlog_.wait();
  world::on_root([&] {
    write_index();
    write_atomically(folder_ / file_names::summary, to_json(summary) + "\n");
  });
}

void Recorder::write_failure(const RunSummary& summary) {
  try {
    backlog_.wait();
  } catch (const std::exception&) {  // the run has failed already, and that is what it reports
  }
  if (!world::is_root()) return;
  const Path path = folder_ / file_names::summary;
  try {
    write_atomically(path, to_json(summary) + "\n");
    write_index();
  } catch (const ResourceError&) {
    // On a full disk there is still room for one word in place of another.
    if (begins_with(path, R"({"status":"running")"))
      std::fstream(path, std::ios::in | std::ios::out) << R"({"status":"failed" )";
  }
}

}  // namespace sharpwave
