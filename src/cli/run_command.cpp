// run and check
#include <fmt/format.h>

#include <iostream>

#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "run/run.hpp"
#include "solver/initial_data.hpp"
#include "solver/runtime.hpp"

namespace sharpwave {
namespace {

std::string outline(const Problem& problem) {
  return fmt::format("{} on {} cells to t = {}, WENO{} {}", problem.model.name,
                     problem.grid.describe(), problem.time.end, problem.scheme.order,
                     reconstruction_names[static_cast<int>(problem.scheme.reconstruction)]);
}

std::string describe(const RunSummary& summary) {
  const Clock& clock = summary.clock;
  std::string text =
      fmt::format("Reached t = {} in {} steps ({} rejected) and {}.\n", clock.time, clock.steps,
                  clock.rejected_steps, describe_duration(summary.total_seconds));
  if (clock.safeguarded_faces > 0) {
    text += fmt::format("To keep the state positive, a face fell back on first order {} times.\n",
                        clock.safeguarded_faces);
  }
  if (!summary.folder.empty()) text += fmt::format("Output is in {}\n", summary.folder.string());
  return text + fmt::format("Throughput: {:.3g} million cell-stages per second ({}, {} thread{})\n",
                            summary.cell_stages_per_second / 1e6, build_info().backend,
                            thread_count(), thread_count() == 1 ? "" : "s");
}

}  // namespace

int run_command(const Arguments& arguments, const Catalog& catalog) {
  const Problem problem = read_problem(arguments.file, catalog, arguments.overrides);
  const Runtime runtime;
  RunSummary summary;
  {
    Progress progress;
    RunOptions options;
    options.write_output = !arguments.no_output;
    options.folder = arguments.out;
    options.overwrite = arguments.overwrite;
    options.after_step = [&, is_first = true](const Solver& solver) mutable {
      if (std::exchange(is_first, false)) {
        std::cerr << (problem.title.empty() ? "" : problem.title + ": ") << outline(problem)
                  << '\n';
      }
      progress.update(solver);
    };
    summary = run(problem, options);
  }
  std::cout << (arguments.json ? to_json(summary) + "\n" : describe(summary));
  return done;
}

int check_command(const Arguments& arguments, const Catalog& catalog) {
  const Problem problem = read_problem(arguments.file, catalog, arguments.overrides);
  std::string steps = "the step size was not checked, as there is no GPU";
  if (device_problem().empty()) {
    const Runtime runtime;
    const Solver solver(problem);
    const double dt = std::min(natural_step(problem, solver.clock()), problem.time.end);
    steps = fmt::format("about {:.0f} steps of {:.3g}, at the initial wave speeds",
                        problem.time.end / dt, dt);
  } else {
    check_initial_data(problem);
  }
  std::cout << fmt::format("{} is valid: {}; {}\n", arguments.file, outline(problem), steps);
  return done;
}

}  // namespace sharpwave
