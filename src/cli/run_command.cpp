// run, check and compile
#include <fmt/format.h>

#include <cstring>
#include <iostream>

#include "base/cores.hpp"
#include "base/interrupt.hpp"
#include "base/notice.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "device/runtime.hpp"
#include "input/read_problem.hpp"
#include "modules/kernel_source.hpp"
#include "run/run.hpp"
#include "solver/check.hpp"

namespace sharpwave {
namespace {

std::string outline(const Problem& problem) {
  return fmt::format("{} on {} cells to t = {}, {}", problem.model.name, problem.grid.describe(),
                     problem.time.end, problem.scheme.describe());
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
  return text +
         fmt::format("Throughput: {:.3g} million cell-stages per second ({}, {}{} thread{})\n",
                     summary.cell_stages_per_second / 1e6, build_info().backend,
                     world::size() > 1 ? fmt::format("{} ranks of ", world::size()) : "",
                     thread_count(), thread_count() == 1 ? "" : "s");
}

/// Seconds from "90", "90s", "30m", "2h" or "1:30:00". Schedulers disagree on "1:30", so it is
/// refused.
double parse_duration(const std::string& text, const std::string& flag) {
  if (text.empty()) return HUGE_VAL;
  const std::string word = lower_case(text.substr(0, 40));
  const Names clock = match(word, "([0-9]+):([0-5][0-9]):([0-5][0-9])");
  const Names count = match(word, "(([0-9]+[.]?[0-9]*|[.][0-9]+)(e-?[0-9][0-9]?)?) ?(s|m|min|h)?");
  double seconds = 0;
  if (!clock.empty()) {
    seconds = 3600 * std::stod(clock[1]) + 60 * std::stod(clock[2]) + std::stod(clock[3]);
  } else if (!count.empty()) {
    const char unit = count[4][0];
    seconds = std::stod(count[1]) * (unit == 'h' ? 3600 : unit == 'm' ? 60 : 1);
  }
  if (seconds <= 0)
    throw InputError(flag +
                     ": expected a positive time such as 90, 90s, 30m, 2h or 1:30:00, not '" +
                     text + "'");
  return seconds;
}

/// The word as a shell must be given it.
std::string shell_word(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::strchr("_./=:,+-", c) != nullptr;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  std::string result = "'";
  for (const char c : word) result += c == '\'' ? R"('\'')" : std::string(1, c);
  return result + "'";
}

std::string how_to_continue(const Arguments& arguments, const RunSummary& summary) {
  if (summary.folder.empty())
    return "The run is unfinished, and with --no-output nothing was saved.\n";
  std::string command = shell_word(arguments.program) + " run " + shell_word(arguments.file);
  for (const std::string& assignment : arguments.overrides)
    command += " --set " + shell_word(assignment);
  if (world::size() > 1) command = fmt::format("mpirun -n {} {}", world::size(), command);
  command += " --out " + shell_word(summary.folder.string()) + " --restart";
  if (!arguments.checkpoint_every.empty())
    command += " --checkpoint-every " + shell_word(arguments.checkpoint_every);
  if (!arguments.max_wall_time.empty())
    command += " --max-wall-time " + shell_word(arguments.max_wall_time);
  if (arguments.json) command += " --json";
  return fmt::format("The run is unfinished, and saved at t = {}. To continue:\n  {}\n",
                     summary.clock.time, command);
}

}  // namespace

int run_command(const Arguments& arguments, const Catalog& catalog) {
  catch_interrupts();
  const Problem problem = read_problem(arguments.file, catalog, arguments.overrides);
  world::require_same(problem.resolved, "problems");
  const Runtime runtime;
  RunSummary summary;
  {
    Progress progress;
    RunOptions options;
    options.write_output = !arguments.no_output;
    options.folder = arguments.out;
    options.overwrite = arguments.overwrite;
    options.restart = arguments.restart;
    options.checkpoint_seconds = parse_duration(arguments.checkpoint_every, "--checkpoint-every");
    options.max_seconds = parse_duration(arguments.max_wall_time, "--max-wall-time");
    options.should_stop = is_interrupted;
    options.notify = notice;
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
  if (summary.status == RunStatus::finished) return done;
  std::cerr << how_to_continue(arguments, summary);
  return unfinished;
}

int check_command(const Arguments& arguments, const Catalog& catalog) {
  catch_interrupts();
  const Problem problem = read_problem(arguments.file, catalog, arguments.overrides);
  Forecast forecast;
  if (problem.model.speeds) {
    choose_threads();
    forecast = check_on_host(problem);
  } else {  // only its kernel can tell how fast the waves of a Fortran routine are
    const Runtime runtime;
    forecast.clock = Solver(problem).clock();
  }
  const double dt = std::min(natural_step(problem, forecast.clock), problem.time.end);
  const double steps = problem.time.end / dt;
  if (forecast.driven_steps > 1.5 * steps + 1) {
    std::cout << fmt::format(
        "{} is valid: {}; about {:.0f} steps, if the waves stay as fast as the boundaries make "
        "them\n",
        arguments.file, outline(problem), forecast.driven_steps);
  } else {
    std::cout << fmt::format(
        "{} is valid: {}; about {:.0f} steps of {:.3g}, at the initial wave speeds\n",
        arguments.file, outline(problem), steps, dt);
  }
  return done;
}

int compile_command(const Arguments& arguments, const Catalog& catalog) {
  catch_interrupts();
  const Names modules =
      compile_kernels({read_problem(arguments.file, catalog, arguments.overrides)});
  for (const std::string& module : modules) std::cout << "ready: " << module << '\n';
  if (modules.empty()) std::cout << "This program holds all that the problem needs.\n";
  return done;
}

}  // namespace sharpwave
