#include "run/run.hpp"

#include <optional>

#include "base/json.hpp"
#include "base/version.hpp"
#include "base/world.hpp"
#include "device/runtime.hpp"
#include "run/recorder.hpp"

namespace sharpwave {

namespace {

class Run {
 public:
  Run(Solver& solver, const RunOptions& options, const Stopwatch& since_start)
      : options_(options), stopwatch_(since_start), solver_(solver) {
    if (options.write_output) recorder_.emplace(solver_, options);
    solver_.set_poll([this] { return poll(); });
  }
  ~Run() { solver_.set_poll(nullptr); }
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  RunSummary go() {
    try {
      conclude(RunStatus::running);
      return conclude(pass_all_frames() ? RunStatus::finished : RunStatus::unfinished);
    } catch (const NumericalError& error) {
      if (!recorder_) throw;
      throw NumericalError(error.what() + save_last_good_state(error.what()));
    } catch (const std::exception& error) {
      if (recorder_) recorder_->write_failure(summary_of(RunStatus::failed, error.what()));
      throw;
    }
  }

 private:
  /// In rising order of urgency, since the ranks settle on the largest.
  enum Request { carry_on, checkpoint, stop };

  int poll() const {
    if (stopwatch_.seconds() >= options_.max_seconds ||
        (options_.should_stop && options_.should_stop()))
      return stop;
    return since_saved_.seconds() >= options_.checkpoint_seconds ? checkpoint : carry_on;
  }

  bool pass_all_frames() {
    // After a restart with another end time, the same frame's time may be rounded differently.
    const double done = recorder_ ? recorder_->frame_time() * (1 + 1e-14) : -1;
    const double start = solver_.time();
    for (const double frame_time : solver_.problem().frame_times) {
      if (frame_time <= done || frame_time < start) continue;
      if (!advance_to(frame_time)) return false;
      if (recorder_) recorder_->write_frame();
      since_saved_ = {};
      if (solver_.polled() == stop && frame_time < solver_.problem().time.end) return false;
    }
    return true;
  }

  bool advance_to(double frame_time) {
    while (solver_.time() < frame_time) {
      solver_.step(frame_time);
      if (recorder_) recorder_->after_step();
      if (options_.after_step) options_.after_step(solver_);
      if (solver_.polled() == carry_on || solver_.time() == frame_time) continue;
      if (recorder_) recorder_->write_checkpoint();
      since_saved_ = {};
      if (solver_.polled() == stop) return false;
    }
    return true;
  }

  std::string save_last_good_state(const std::string& failure) {
    try {
      const Path saved = recorder_->write_checkpoint();
      conclude(RunStatus::failed, failure);
      return ". The last good state is in " + saved.string();
    } catch (const ResourceError& error) {
      recorder_->write_failure(summary_of(RunStatus::failed, failure));
      return std::string(". Saving the last good state failed too: ") + error.what();
    }
  }

  /// Without the totals, which take all ranks.
  RunSummary summary_of(RunStatus status, const std::string& error) const {
    RunSummary summary = progress_of(solver_, status);
    summary.total_seconds = stopwatch_.seconds();
    summary.error = error;
    if (recorder_) {
      summary.folder = recorder_->folder();
      summary.changes = recorder_->changes();
    }
    return summary;
  }

  RunSummary conclude(RunStatus status, const std::string& error = "") {
    RunSummary summary = summary_of(status, error);
    for (const double total : solver_.totals())
      summary.totals.emplace_back(solver_.problem().model.variables[summary.totals.size()], total);
    if (recorder_) recorder_->write_summary(summary);
    return summary;
  }

  const RunOptions& options_;
  Stopwatch stopwatch_;
  Stopwatch since_saved_;
  Solver& solver_;
  std::optional<Recorder> recorder_;
};

}  // namespace

RunSummary progress_of(const Solver& solver, RunStatus status) {
  return {status,
          solver.clock(),
          solver.problem().grid,
          {},
          {},
          solver.cell_stages_per_second(),
          solver.stepping_seconds()};
}

RunSummary run(const Problem& problem, const RunOptions& options) {
  const Stopwatch since_start;
  Solver solver(problem);  // before the folder, so that bad input leaves no output
  return run(solver, options, since_start);
}

RunSummary run(Solver& solver, const RunOptions& options, const Stopwatch& since_start) {
  return Run(solver, options, since_start).go();
}

std::string to_json(const RunSummary& summary) {
  const Grid& grid = summary.grid;
  Json totals;
  for (const auto& [name, total] : summary.totals) totals[name] = total;
  Json object{{"status", name_of(summary.status, {"running", "finished", "unfinished", "failed"})},
              {"time", summary.clock.time},
              {"steps", summary.clock.steps},
              {"rejected_steps", summary.clock.rejected_steps},
              {"safeguarded_faces", summary.clock.safeguarded_faces},
              {"cells", grid.cells.product()},
              {"grid", std::vector<int>(grid.cells.entries, grid.cells.entries + grid.dimension)},
              {"backend", build_info().backend},
              {"threads", thread_count()},
              {"ranks", world::size()},
              {"totals", totals},
              {"cell_stages_per_second", summary.cell_stages_per_second},
              {"stepping_seconds", summary.stepping_seconds},
              {"total_seconds", summary.total_seconds},
              {"output", summary.folder.empty() ? Json() : Json(summary.folder.string())},
              {"version", version}};
  if (!summary.changes.empty()) object["changes"] = summary.changes;
  if (!summary.error.empty()) object["error"] = summary.error;
  return to_line(object);
}

}  // namespace sharpwave
