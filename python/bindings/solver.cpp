#include "base/interrupt.hpp"
#include "base/world.hpp"
#include "bindings.hpp"
#include "fields/cell_formulas.hpp"
#include "input/document.hpp"
#include "input/read_parts.hpp"
#include "run/gauges.hpp"
#include "run/named_fields.hpp"
#include "run/run.hpp"

namespace sharpwave::python {
namespace {

using Given = nb::ndarray<const double, nb::c_contig, nb::device::cpu>;

/// A solver, and its gauges unless a run's folder has them.
class HeldSolver {
 public:
  HeldSolver(const Problem& problem, HeldSolver* earlier) {
    try {
      call([&] { set_up(problem, earlier); });
    } catch (...) {
      release();
      throw;
    }
  }
  ~HeldSolver() { release(); }
  HeldSolver(const HeldSolver&) = delete;
  HeldSolver& operator=(const HeldSolver&) = delete;

  /// At least one step if there is time left, and no more after so many seconds.
  void advance(double stop, double seconds) {
    call([&] {
      for (const Stopwatch slice; solver_->time() < stop;) {
        solver_->step(stop);
        sample_gauges();
        if (slice.seconds() >= seconds) break;
      }
    });
  }

  /// Those of the names that it has; all if there are none.
  nb::dict fields(const Names& names) {
    Arrays found;
    call([&] {
      for_named_fields(*solver_, names, [&](const std::string& name, const HostField& from, int c) {
        gather(found, name, from, c);
      });
    });
    return found.to_dict(solver_->problem().grid);
  }

  /// The variables that an event would leave now. The overrides make [define] and one [[event]].
  nb::dict state_after(const Names& overrides) {
    const Problem& problem = solver_->problem();
    Arrays found;
    call([&] {
      const Setting root = parse_toml("", problem.file, overrides);
      Definitions definitions(root["define"]);
      definitions.set_grid(problem.grid);
      const FieldSources sources =
          read_new_state(root["event"].tables().at(0)["state"], definitions, problem);
      const HostField now = solver_->state();
      const OwnedField q(now.layout, now.block);
      std::copy_n(now.values, now.layout.size, q.values);
      if (const auto fault =
              assign_state(sources, problem, solver_->time(), solver_->material(), q))
        throw InputError(*fault);
      for (int v = 0; v < q.layout.components; ++v) gather(found, problem.model.variables[v], q, v);
    });
    return found.to_dict(problem.grid);
  }

  void set_state(const std::map<std::string, Given>& arrays) {
    const Problem& problem = solver_->problem();
    for (const auto& [name, array] : arrays) {
      if (index_of(problem.model.variables, name) < 0 ||
          static_cast<Offset>(array.size()) != problem.grid.cells.product())
        throw InputError(name + " is no variable, or has not one value for each cell");
    }
    const auto put = [&](const HostField& q) {
      for (const auto& entry : arrays) {
        const int v = index_of(problem.model.variables, entry.first);
        const double* from = entry.second.data();
        for_cells(q.block, [&](const Index3& c) { q(v, c) = from[place_in(problem.grid, c)]; });
      }
    };
    call([&] { solver_->change_state(put); });
  }

  /// The header of gauges.csv, and its rows since the last call.
  std::string drain_gauges() {
    std::string text;
    call([&] {
      if (gauges_) text = gauges_->header() + std::exchange(gauge_rows_, "") + gauges_->drain()();
    });
    return text;
  }

  double time() { return clock().time; }
  std::int64_t steps() { return clock().steps; }

  std::string summary() {
    std::string json;
    call([&] { json = to_json(progress_of(*solver_, RunStatus::running)); });
    return json;
  }

  /// Runs to the end, and writes a folder. `after_step` is called no more often than `seconds`.
  void record(const Path& folder, bool overwrite, bool restart, const nb::callable& after_step,
              double seconds) {
    RunOptions options;
    options.write_output = true;
    options.folder = folder;
    options.overwrite = overwrite;
    options.restart = restart;
    options.should_stop = is_interrupted;
    options.notify = notice;
    options.after_step = [&, since = Stopwatch()](const Solver& /*solver*/) mutable {
      if (since.seconds() < seconds) return;
      call_back([&] { after_step(); });
      since = {};
    };
    call([&] {
      gauges_.reset();
      if (run(*solver_, options, age_).status != RunStatus::finished) throw Interrupted();
    });
  }

 private:
  /// Gives every rank a component on the whole grid.
  void gather(Arrays& arrays, const std::string& name, const HostField& field, int component) {
    const Grid& grid = solver_->problem().grid;
    double* values = arrays.add(name, grid, field, component);
    constexpr Offset most = 1 << 24;  // in one message
    for (Offset first = 0; first < grid.cells.product(); first += most)
      world::add_up(values + first, std::min(most, grid.cells.product() - first));
  }

  void set_up(const Problem& problem, HeldSolver* earlier) {
    need_runtime();
    solver_ = std::make_unique<Solver>(problem);
    if (earlier != nullptr) solver_->take_over(*earlier->solver_);
    if (!problem.gauges.empty()) gauges_.emplace(*solver_);
    if (earlier == nullptr) sample_gauges();
  }

  void release() {
    call_to_release([&] {
      gauges_.reset();
      solver_.reset();
    });
  }

  void sample_gauges() {
    if (!gauges_) return;
    gauges_->sample();
    if (gauges_->is_full()) gauge_rows_ += gauges_->drain()();
  }

  Clock clock() {
    Clock now;
    call([&] { now = solver_->clock(); });
    return now;
  }

  Stopwatch age_;
  std::unique_ptr<Solver> solver_;
  std::optional<Gauges> gauges_;
  std::string gauge_rows_;
};

}  // namespace

double* Arrays::add(const std::string& name, const Grid& grid, const HostField& field,
                    int component) {
  double* to =
      fields.emplace_back(name, std::make_unique<double[]>(grid.cells.product())).second.get();
  for_cells(field.block,
            [&](const Index3& cell) { to[place_in(grid, cell)] = field(component, cell); });
  return to;
}

nb::dict Arrays::to_dict(const Grid& grid) {
  const std::vector<std::size_t> shape(std::reverse_iterator(grid.cells.entries + grid.dimension),
                                       std::reverse_iterator(+grid.cells.entries));
  nb::dict arrays;
  for (auto& [name, values] : fields) {
    const nb::capsule owner(values.get(),
                            [](void* memory) noexcept { delete[] static_cast<double*>(memory); });
    arrays[name.c_str()] =
        nb::ndarray<nb::numpy, double>(values.release(), shape.size(), shape.data(), owner);
  }
  return arrays;
}

void bind_solver(nb::module_& module) {
  nb::class_<HeldSolver>(module, "Solver")
      .def(nb::init<const Problem&, HeldSolver*>(), nb::arg("problem"), nb::arg("earlier").none())
      .def_prop_ro("time", &HeldSolver::time)
      .def_prop_ro("steps", &HeldSolver::steps)
      .def("advance", &HeldSolver::advance)
      .def("fields", &HeldSolver::fields)
      .def("state_after", &HeldSolver::state_after)
      .def("set_state", &HeldSolver::set_state)
      .def("drain_gauges", &HeldSolver::drain_gauges)
      .def("summary", &HeldSolver::summary)
      .def("record", &HeldSolver::record);
}

}  // namespace sharpwave::python
