#include "bench/tuner.hpp"

#include <fmt/format.h>

#include <set>

#include "base/notice.hpp"
#include "bench/candidates.hpp"
#include "bench/laps.hpp"
#include "compile/module.hpp"
#include "modules/kernel_source.hpp"
#include "modules/tuning.hpp"

namespace sharpwave {
namespace {

/// A smaller gain may be noise.
constexpr double least_gain = 1.02;
constexpr double lap_seconds = 0.1;

/// For one kernel.
struct Search {
  const BenchCase* subject;
  Scheme scheme;  // as the set-up completes it
  std::vector<std::int64_t> checksums;
  Tuning best;

  std::string label() const {
    return fmt::format("{} in {} precision", subject->name,
                       name_of(scheme.precision, precision_names));
  }
  ModuleSource module_for(const Tuning& tuning) const {
    ModuleSource source = specialised_kernels(subject->problem, scheme, tuning);
    source.label += ", with " + describe(tuning);
    return source;
  }
};

LapTimer timer_with(const Tuning& tuning, Problem problem) {
  problem.tuning = tuning;
  return LapTimer(std::move(problem));
}

/// The first steps also warm it up.
LapTimer checked_timer(const Search& search, const Tuning& tuning) {
  LapTimer timer = timer_with(tuning, search.subject->problem);
  if (timer.checksums_after(1) != search.checksums) {
    throw NumericalError(
        fmt::format("the kernel for {} gives other results with {}. That is a "
                    "fault of Sharpwave or of its compiler, and nothing is kept",
                    search.label(), describe(tuning)));
  }
  return timer;
}

/// The rate of one over that of the other. They take turns, so that a machine's swings cancel.
double gain_over(LapTimer& holder, LapTimer& challenger) {
  std::vector<double> gains;
  do {
    const double held = holder.run_for(lap_seconds).rate();
    gains.push_back(challenger.run_for(lap_seconds).rate() / held);
  } while (gains.size() < 5 && spread_of(gains).median > (gains.size() < 3 ? 0.95 : 1.0));
  return spread_of(gains).median;
}

std::vector<Search> begin_searches(const std::vector<BenchCase>& cases) {
  std::vector<Search> searches;
  std::set<std::string> kernels;
  for (const BenchCase& one : cases) {
    if (one.is_small) continue;
    const auto obstacle =
        one.problem.model.make_kernels ? "no kernel is compiled for it" : why_unfit(one.problem, 2);
    if (obstacle) {
      notice(one.name + " is not tuned: " + *obstacle);
      continue;
    }
    LapTimer usual = timer_with({}, one.problem);
    const Search search{&one, usual.solver().scheme(), usual.checksums_after(1), {}};
    if (kernels.insert(search.module_for({}).code).second) searches.push_back(search);
  }
  return searches;
}

void settle(Aspect aspect, std::vector<Search>& searches, const Gpu& gpu) {
  const auto candidates_of = [&](const Search& search) {
    return candidates(aspect, search.best, search.subject->problem, gpu);
  };
  std::vector<ModuleSource> sources;
  for (const Search& search : searches) {
    for (const Tuning& tuning : candidates_of(search)) sources.push_back(search.module_for(tuning));
  }
  try {
    compile_side_by_side(sources);
  } catch (const ResourceError& error) {
    notice(std::string("warning: candidates that cannot be compiled are left out: ") +
           error.what());
  }

  for (Search& search : searches) {
    std::optional<LapTimer> holder;
    for (const Tuning& tuning : candidates_of(search)) {
      if (!is_compiled(search.module_for(tuning))) continue;
      if (!holder) holder.emplace(checked_timer(search, search.best));
      LapTimer challenger = checked_timer(search, tuning);
      const double gain = gain_over(*holder, challenger);
      notice(fmt::format("{}: {}: {:.2f} times the rate of the best so far", search.label(),
                         describe(tuning), gain));
      if (gain < least_gain) continue;
      search.best = tuning;
      holder.emplace(std::move(challenger));
    }
  }
}

/// Of many candidates one may win by chance, so the winner is timed afresh.
void conclude(Search& search) {
  double gain = 1;
  if (!search.best.is_usual()) {
    LapTimer usual = checked_timer(search, {});
    LapTimer tuned = checked_timer(search, search.best);
    gain = gain_over(usual, tuned);
  }
  if (gain < least_gain) search.best = {};
  keep_tuning(search.subject->problem, search.scheme, search.best);
  notice(search.best.is_usual() ? fmt::format("{} keeps its usual kernel", search.label())
                                : fmt::format("{} now has {}, at {:.2f} times the usual rate",
                                              search.label(), describe(search.best), gain));
}

}  // namespace

void tune(const std::vector<BenchCase>& cases) {
  std::vector<Search> searches = begin_searches(cases);
  const Gpu gpu = gpu_in_use();
  for (const Aspect aspect : {Aspect::teams, Aspect::scratch, Aspect::rows})
    settle(aspect, searches, gpu);
  for (Search& search : searches) conclude(search);
}

}  // namespace sharpwave
