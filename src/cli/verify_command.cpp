#include <fmt/format.h>

#include <iostream>

#include "base/interrupt.hpp"
#include "cli/commands.hpp"
#include "device/runtime.hpp"
#include "io/run_folder.hpp"
#include "modules/kernel_source.hpp"
#include "run/machine.hpp"
#include "verify/verify.hpp"

namespace sharpwave {
namespace {

/// The grids are too small for more.
constexpr int most_ranks = 4;

std::string verdict_columns(const std::string& name, const std::string& precision,
                            const std::string& stored, const std::string& exact) {
  return fmt::format("{:<26} {:<10} {:<20} {:<20} ", name, precision, stored, exact);
}

std::string column_of(const std::optional<Deviation>& deviation) {
  if (!deviation) return "-";
  return fmt::format("{:.1e} {} {:.0e}", deviation->size, deviation->passes() ? "<=" : "> ",
                     deviation->tolerance);
}

std::string reason_for(const Verdict& verdict) {
  for (const auto& deviation : {verdict.from_stored, verdict.from_exact}) {
    if (deviation && !deviation->passes()) return deviation->place;
  }
  return verdict.failure;
}

Json json_of(const std::optional<Deviation>& deviation) {
  if (!deviation) return nullptr;
  return {{"difference", deviation->size}, {"tolerance", deviation->tolerance}};
}

}  // namespace

int verify_command(const Arguments& arguments, const Catalog& /*catalog*/) {
  catch_interrupts();
  if (world::size() > most_ranks)
    throw InputError(fmt::format("verify has small grids, and takes at most {} ranks", most_ranks));
  const Runtime runtime;
  const std::vector<VerifyCase> cases = verify_cases();
  std::vector<Problem> problems;
  for (const VerifyCase& one : cases) problems.push_back(one.problem);
  compile_kernels(problems);

  std::ostream& table = arguments.json ? std::cerr : std::cout;
  Json results{{"passed", false}, {"machine", describe_machine()}, {"cases", Json::array()}};
  table << machine_lines(results["machine"]) << '\n'
        << verdict_columns("case", "precision", "from a CPU's result", "from the exact one")
        << "verdict\n";
  const ScratchFolder scratch;
  int misses = 0;
  for (const VerifyCase& one : cases) {
    Verdict verdict;
    try {
      verdict = verify(one, scratch.path() / one.name);
    } catch (const Interrupted&) {
      std::cerr << "sharpwave: interrupted before all cases had run\n";
      return unfinished;
    }
    const std::string precision = name_of(one.problem.scheme.precision, precision_names);
    table << verdict_columns(one.name, precision, column_of(verdict.from_stored),
                             column_of(verdict.from_exact))
          << (verdict.passes() ? "ok" : "MISS: " + reason_for(verdict)) << std::endl;
    results["cases"].push_back({{"name", one.name},
                                {"precision", precision},
                                {"passed", verdict.passes()},
                                {"stored", json_of(verdict.from_stored)},
                                {"exact", json_of(verdict.from_exact)},
                                {"checksum", verdict.checksum},
                                {"reason", reason_for(verdict)}});
    misses += verdict.passes() ? 0 : 1;
  }
  results["passed"] = misses == 0;
  table << (misses == 0 ? fmt::format("\nAll {} cases pass.\n", cases.size())
                        : fmt::format("\n{} of {} cases miss. Do not trust this build on this "
                                      "machine.\n",
                                      misses, cases.size()));
  if (arguments.json) std::cout << to_line(results) << '\n';
  return misses == 0 ? done : numerical_failure;
}

}  // namespace sharpwave
