#include "run/recorder.hpp"

#include <fmt/format.h>

#include "base/world.hpp"
#include "run/restart.hpp"

namespace sharpwave {

Recorder::Recorder(Solver& solver, const RunOptions& options)
    : solver_(solver), folder_(options.folder) {
  world::on_root([&] { claim_folder(options); });
  folder_ = *world::first_of(folder_.string());
  if (options.restart)
    bookmark_ = restart_from(folder_, solver, options.notify).value_or(Bookmark());
  world::on_root([&] {
    recover_index();
    write_problem();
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
  lock_.emplace(folder_);
  if (options.restart || !holds_frames(folder_)) return;
  if (!options.overwrite) {
    throw InputError(
        folder_.string() +
        " already holds frames; add --restart to continue them, or --overwrite to replace them");
  }
  clear_run(folder_);
}

void Recorder::recover_index() {
  for (const int number : frames_in(folder_)) {
    if (number >= bookmark_.frames) break;
    try {
      const Hdf5File file(folder_ / file_names::frame(number), Hdf5File::Mode::read);
      frames_.push_back(
          {file_names::frame(number), file.number_attribute("time"), field_datasets(file)});
    } catch (const ResourceError&) {  // a damaged frame is left out
    }
  }
}

/// A different file of that name is kept: it is the record of the run so far, or the user's own.
void Recorder::write_problem() {
  const Path path = folder_ / file_names::problem;
  const std::string text = file_names::problem_mark + solver_.problem().resolved;
  if (std::filesystem::exists(path)) {
    const std::string old = read_text(path, 16 * max_problem_bytes);
    if (old == text) return;
    if (bookmark_.frames > 0 || old.rfind(file_names::problem_mark, 0) != 0) set_aside(path);
  }
  write_atomically(path, text);
}

void Recorder::open_logs(const Notify& notify) {
  const auto open = [&](std::optional<LogFile>& log, const char* name, const std::string& header,
                        std::int64_t length) {
    log.emplace(folder_ / name, header, length);
    if (log->lost_lines())
      notify(log->path().string() + " lacks its earlier lines, and begins again here");
  };
  const Problem& problem = solver_.problem();
  open(totals_log_, file_names::totals, "time," + join(problem.model.variables, ",") + "\n",
       bookmark_.totals_bytes);
  if (problem.gauges.empty()) return;
  gauges_.emplace(solver_);
  open(gauge_log_, file_names::gauges, gauges_->header(), bookmark_.gauge_bytes);
}

void Recorder::after_step() {
  constexpr std::size_t batch = 256;
  if (!gauges_) return;
  gauges_->sample();
  if (gauges_->waiting() == batch) gauge_log_->append(gauges_->drain());
}

/// The logs reach the disk before the file that gives their lengths.
void Recorder::flush_logs() {
  bookmark_.totals_bytes = totals_log_->flush();
  if (!gauges_) return;
  gauge_log_->append(gauges_->drain());
  bookmark_.gauge_bytes = gauge_log_->flush();
}

void Recorder::write_frame() {
  std::string line = fmt::format("{}", solver_.time());
  for (const auto& total : state_totals(solver_)) line += fmt::format(",{}", total.second);
  totals_log_->append(line + "\n");
  flush_logs();

  const std::string name = file_names::frame(static_cast<int>(bookmark_.frames++));
  bookmark_.frame_time = solver_.time();
  frames_.push_back({name, solver_.time(), write_snapshot(folder_ / name, solver_, bookmark_)});
  world::on_root([&] {
    // The index grows with every frame, so a long one is rewritten only now and then.
    if (frames_.size() <= 100 || since_index_.seconds() > 2) write_index();
    std::filesystem::remove(folder_ / file_names::checkpoint);
  });
}

Path Recorder::write_checkpoint() {
  flush_logs();
  write_snapshot(folder_ / file_names::checkpoint, solver_, bookmark_);
  return folder_ / file_names::checkpoint;
}

void Recorder::write_index() {
  write_atomically(folder_ / file_names::index,
                   xdmf_index(solver_.problem(), frames_, file_names::material));
  since_index_ = {};
}

void Recorder::write_summary(const RunSummary& summary) {
  world::on_root([&] {
    write_index();
    write_atomically(folder_ / file_names::summary, to_json(summary) + "\n");
  });
}

}  // namespace sharpwave
