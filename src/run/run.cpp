#include "run/run.hpp"

#include <nlohmann/json.hpp>
#include <optional>

#include "base/version.hpp"
#include "run/recorder.hpp"
#include "solver/runtime.hpp"

namespace sharpwave {

RunSummary run(const Problem& problem, const RunOptions& options) {
  const Stopwatch stopwatch;
  Solver solver(problem);  // first, so that bad input leaves no output
  std::optional<Recorder> recorder;
  if (options.write_output) recorder.emplace(solver, options);

  const auto finish = [&](const char* status) {
    RunSummary summary{status,
                       solver.clock(),
                       problem.grid,
                       recorder ? recorder->folder() : Path(),
                       solver.cell_stages_per_second(),
                       solver.stepping_seconds(),
                       stopwatch.seconds()};
    if (recorder) recorder->finish(summary);
    return summary;
  };

  try {
    for (const double frame_time : problem.frame_times) {
      while (solver.time() < frame_time) {
        solver.step(frame_time);
        if (options.after_step) options.after_step(solver);
      }
      if (recorder) recorder->write_next_frame();
    }
  } catch (const NumericalError& error) {
    if (!recorder) throw;
    const Path saved = recorder->write_checkpoint();
    finish("failed");
    throw NumericalError(error.what() + (". The last good state is in " + saved.string()));
  }
  return finish("finished");
}

std::string to_json(const RunSummary& summary) {
  const Grid& grid = summary.grid;
  const nlohmann::ordered_json object{
      {"status", summary.status},
      {"time", summary.clock.time},
      {"steps", summary.clock.steps},
      {"rejected_steps", summary.clock.rejected_steps},
      {"safeguarded_faces", summary.clock.safeguarded_faces},
      {"cells", grid.cells.product()},
      {"grid", std::vector<int>(grid.cells.entries, grid.cells.entries + grid.dimension)},
      {"backend", build_info().backend},
      {"threads", thread_count()},
      {"cell_stages_per_second", summary.cell_stages_per_second},
      {"stepping_seconds", summary.stepping_seconds},
      {"total_seconds", summary.total_seconds},
      {"output", summary.folder.empty() ? nlohmann::ordered_json()
                                        : nlohmann::ordered_json(summary.folder.string())},
      {"version", version}};
  return object.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace sharpwave
