#include "run/recorder.hpp"

#include <fmt/format.h>

#include <fstream>
#include <sstream>
#include <utility>

#include "base/memory.hpp"
#include "base/world.hpp"
#include "io/ownership.hpp"
#include "run/restart.hpp"

namespace sharpwave {

Recorder::Recorder(Solver& solver, const RunOptions& options)
    : solver_(solver), folder_(options.folder), first_values_(first_values(solver)) {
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
      const Hdf5File file(folder_ / file_names::frame(number), Hdf5File::Mode::read);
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
  const auto open = [&](std::optional<LogFile>& log, const char* name, const std::string& header,
                        const LogMark& mark) {
    log.emplace(folder_ / name, header, mark);
    if (!log->loss().empty()) notify(log->loss());
  };
  const Problem& problem = solver_.problem();
  open(totals_log_, file_names::totals, "time," + join(problem.model.variables, ",") + "\n",
       bookmark_.totals);
  if (problem.gauges.empty()) return;
  gauges_.emplace(solver_);
  open(gauge_log_, file_names::gauges, gauges_->header(), bookmark_.gauges);
}

void Recorder::after_step() {
  if (writing_.valid() && writing_.wait_for(std::chrono::seconds(0)) == std::future_status::ready)
    wait_for_frame();
  if (!gauges_) return;
  gauges_->sample();
  if (gauges_->is_full()) gauge_log_->append(gauges_->drain());
}

/// The logs reach the disk before the file that gives their lengths.
void Recorder::update_bookmark() {
  bookmark_.facts = facts_as_text(facts_of(solver_.problem(), solver_.clock(), first_values_));
  if (const auto time = solver_.first_edit()) {
    const std::string line = fmt::format("from t = {}, a script has changed the state\n", *time);
    if (bookmark_.changes.find(line) == std::string::npos) bookmark_.changes += line;
  }
  bookmark_.totals = totals_log_->flush();
  if (!gauges_) return;
  gauge_log_->append(gauges_->drain());
  bookmark_.gauges = gauge_log_->flush();
}

void Recorder::write_frame() {
  wait_for_frame();
  std::string line = fmt::format("{}", solver_.time());
  for (const auto& total : state_totals(solver_)) line += fmt::format(",{}", total.second);
  totals_log_->append(line + "\n");
  update_bookmark();

  const std::string name = file_names::frame(static_cast<int>(bookmark_.frames++));
  bookmark_.frame_time = solver_.time();
  const double time = solver_.time();
  if (!can_write_behind())
    return list_frame({name, time, write_snapshot(folder_ / name, solver_, bookmark_)});
  writing_ = std::async(
      [this, name, time, finish = begin_snapshot(folder_ / name, solver_, bookmark_)]() mutable {
        list_frame({name, time, std::exchange(finish, nullptr)()});
      });
  // No thread could be had.
  if (writing_.wait_for(std::chrono::seconds(0)) == std::future_status::deferred) wait_for_frame();
}

/// Ranks write a frame together, which MPI does not allow beside the messages of a step.
bool Recorder::can_write_behind() const {
  const Problem& problem = solver_.problem();
  if (world::size() > 1 || solver_.time() == problem.time.end) return false;
  const double bytes = (problem.scheme.is_single() ? 4.0 : 8.0) * problem.model.num_variables() *
                       static_cast<double>(problem.grid.cells.product());
  // A thread has a stack and a heap of its own.
  return 2 * bytes + 2e8 < available_memory().bytes;
}

void Recorder::wait_for_frame() {
  if (writing_.valid()) writing_.get();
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
  wait_for_frame();
  update_bookmark();
  write_snapshot(folder_ / file_names::checkpoint, solver_, bookmark_);
  return folder_ / file_names::checkpoint;
}

void Recorder::write_index() {
  write_atomically(folder_ / file_names::index,
                   xdmf_index(solver_.problem(), frames_, file_names::material));
  since_index_ = {};
}

void Recorder::write_summary(const RunSummary& summary) {
  wait_for_frame();
  world::on_root([&] {
    write_index();
    write_atomically(folder_ / file_names::summary, to_json(summary) + "\n");
  });
}

void Recorder::write_failure(const RunSummary& summary) {
  if (writing_.valid()) writing_.wait();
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

Names Recorder::changes() const {
  Names lines;
  std::istringstream text(bookmark_.changes);
  for (std::string line; std::getline(text, line);) lines.push_back(line);
  return lines;
}

}  // namespace sharpwave
