#include <fmt/format.h>

#include <cstdlib>
#include <iostream>
#include <set>

#include "base/cores.hpp"
#include "base/interrupt.hpp"
#include "base/notice.hpp"
#include "bench/bench.hpp"
#include "bench/tables.hpp"
#include "bench/tuner.hpp"
#include "cli/commands.hpp"
#include "cli/exit_code.hpp"
#include "device/runtime.hpp"
#include "input/read_problem.hpp"
#include "modules/kernel_source.hpp"

namespace sharpwave {
namespace {

/// From the most down. Empty if none were asked for.
std::vector<int> thread_counts(const Arguments& arguments) {
  std::set<int> counts;
  for (const std::string& word : arguments.threads) {
    const Names digits = match(word, " *0*([1-9][0-9]{0,3}) *");
    if (digits.empty() || std::stoi(digits[1]) > 4096)
      throw InputError("--threads: expected numbers from 1 to 4096, as in 1,2,4, not '" +
                       excerpt(word) + "'");
    counts.insert(std::stoi(digits[1]));
  }
  if (!counts.empty() && build_info().is_gpu)
    throw InputError("--threads is for CPUs; to scale over GPUs, start bench with mpirun or srun");
  if (counts.size() > 1 && world::size() > 1)
    throw InputError("--threads takes one number under MPI, where it is the ranks that vary");
  if (!counts.empty() && *counts.rbegin() > usable_cpus()) {
    notice(fmt::format("warning: {} threads will take turns on {:.0f} CPUs", *counts.rbegin(),
                       usable_cpus()));
  }
  return {counts.rbegin(), counts.rend()};
}

void ask_for_threads(int count) { setenv("KOKKOS_NUM_THREADS", std::to_string(count).c_str(), 1); }

std::vector<BenchCase> cases_of(const Arguments& arguments, const Catalog& catalog) {
  if (arguments.files.empty()) {
    const double cores = world::largest(choose_threads()) * world::size();
    return standard_cases(arguments.overrides, !build_info().is_gpu && cores <= 8);
  }
  std::vector<BenchCase> cases;
  std::multiset<std::string> stems;
  for (const Path file : arguments.files) stems.insert(file.stem().string());
  for (auto file = arguments.files.begin(); file != arguments.files.end(); ++file) {
    if (std::find(arguments.files.begin(), file, *file) != file) continue;
    const std::string stem = Path(*file).stem().string();
    cases.push_back(
        {stems.count(stem) == 1 ? stem : *file, read_problem(*file, catalog, arguments.overrides)});
    world::require_same(cases.back().problem.resolved, "problems");
  }
  return cases;
}

}  // namespace

int bench_command(const Arguments& arguments, const Catalog& catalog) {
  catch_interrupts();
  const std::vector<int> counts = thread_counts(arguments);
  if (!counts.empty()) ask_for_threads(counts[0]);
  const std::vector<BenchCase> cases = cases_of(arguments, catalog);
  require_device();
  std::vector<Problem> problems;
  std::size_t name_width = 4;
  for (const BenchCase& one : cases) {
    problems.push_back(one.problem);
    name_width = std::max(name_width, one.name.size());
  }
  compile_kernels(problems);

  std::ostream& table = arguments.json ? std::cerr : std::cout;
  Json results{{"machine", nullptr}, {"cases", Json::array()}, {"complete", true}};
  BenchListener listener;
  listener.begin = [&](const Json& machine) {
    const bool is_first = results["machine"].is_null();
    if (is_first) results["machine"] = machine;
    table << (is_first ? "" : "\n") << rates_header(machine, name_width) << std::flush;
  };
  listener.take = [&](const Json& row) {
    results["cases"].push_back(row);
    table << rates_line(row, name_width) << std::flush;
  };
  listener.fail = [&](const std::string& name, const std::string& reason) {
    results["failures"][name] = reason;
    notice(name + ": " + reason);
  };
  const auto add_results = [&] {
    const Runtime runtime;
    if (arguments.tune && results["machine"].is_null()) tune(cases);
    results["complete"] = measure(cases, listener);
    return to_line(results);
  };

  if (counts.size() < 2) add_results();
  // Kokkos keeps its number of threads for the life of a process.
  for (std::size_t n = 0; counts.size() > 1 && n < counts.size() && results["complete"]; ++n) {
    ask_for_threads(counts[n]);
    const ProcessResult child = in_own_process(add_results);
    if (child.code != done) return child.code;
    results = Json::parse(child.text);
  }

  const bool was_stopped = !results["complete"];
  if (results.contains("failures")) results["complete"] = false;
  if (results["cases"].empty() && results["complete"]) throw InputError("no case could be timed");
  add_scaling(results["cases"]);
  table << scaling_table(results["cases"], name_width);
  if (arguments.json) std::cout << to_line(results) << '\n';
  if (!was_stopped) return results["complete"] ? done : numerical_failure;
  std::cerr << "sharpwave: interrupted; the finished rows are kept\n";
  return unfinished;
}

}  // namespace sharpwave
