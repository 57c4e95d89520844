#include "run/recorder.hpp"

#include "io/frame.hpp"

namespace sharpwave {

Recorder::Recorder(Solver& solver, const RunOptions& options)
    : solver_(solver),
      folder_(options.folder.empty() ? new_run_folder(Path(solver.problem().file).stem().string())
                                     : options.folder),
      lock_(folder_) {
  if (!frames_in(folder_).empty()) {
    if (!options.overwrite) {
      throw InputError(folder_.string() + " already holds frames; add --overwrite to replace them");
    }
    clear_run(folder_);
  }
  write_atomically(folder_ / file_names::problem, solver.problem().resolved);
  write_material(folder_ / file_names::material, solver);
}

void Recorder::write_next_frame() {
  IndexedFrame frame{file_names::frame(static_cast<int>(frames_.size())), solver_.time(), {}};
  write_frame(folder_ / frame.file, solver_);
  for (const std::string& name : solver_.problem().model.variables)
    frame.datasets.push_back("state/" + name);
  frames_.push_back(frame);
  // The index grows with every frame, so a long one is rewritten only now and then.
  if (frames_.size() <= 100 || since_index_.seconds() > 2) write_index();
}

Path Recorder::write_checkpoint() {
  write_frame(folder_ / file_names::checkpoint, solver_);
  return folder_ / file_names::checkpoint;
}

void Recorder::write_index() {
  write_atomically(folder_ / file_names::index,
                   xdmf_index(solver_.problem(), frames_, file_names::material));
  since_index_ = {};
}

void Recorder::finish(const RunSummary& summary) {
  write_index();
  write_atomically(folder_ / file_names::summary, to_json(summary) + "\n");
}

}  // namespace sharpwave
