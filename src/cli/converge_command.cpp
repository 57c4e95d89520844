#include <iostream>

#include "base/interrupt.hpp"
#include "cli/commands.hpp"
#include "device/runtime.hpp"
#include "input/read_problem.hpp"
#include "io/ownership.hpp"
#include "io/run_folder.hpp"
#include "study/study_report.hpp"

namespace sharpwave {
namespace {

void save(const StudyResult& result, const Path& folder) {
  std::string csv = csv_header();
  for (const StudyRow& row : result.rows) csv += csv_lines(row);
  write_atomically(folder / "study.csv", csv);
  write_atomically(folder / "study.json", to_json(result) + "\n");
}

}  // namespace

int converge_command(const Arguments& arguments, const Catalog& catalog) {
  catch_interrupts();
  // Its errors come before any folder.
  const std::vector<InputFile> inputs =
      read_problem(arguments.file, catalog, arguments.overrides).inputs;
  const Runtime runtime;
  const Path out = arguments.out;
  std::optional<FolderLock> lock;
  world::on_root([&] {
    if (out.empty()) return;
    const bool has_study =
        begins_with(out / "study.json", R"({"title":)") &&
        read_bytes(out / "study.json").value_or("").find(R"(,"complete":)") != std::string::npos;
    require_replaceable(out / "study.json", has_study, inputs);
    require_replaceable(out / "study.csv", begins_with(out / "study.csv", csv_header()), inputs);
    if ((has_study || is_taken(out / "study.csv")) && !arguments.overwrite) {
      throw InputError(out.string() + " already holds a study; add --overwrite to replace it");
    }
    lock.emplace(out);
  });
  const ScratchFolder scratch(out);

  StudyResult result;
  const auto show_row = [&] {
    if (result.rows.size() == 1 && !arguments.json)
      std::cout << (arguments.csv ? csv_header() : table_header(result));
    const StudyRow& row = result.rows.back();
    (arguments.json ? std::cerr : std::cout)
        << (arguments.csv ? csv_lines(row) : table_lines(row)) << std::flush;
    if (!out.empty()) world::on_root([&] { save(result, out); });
  };
  const auto conclude = [&] {
    if (arguments.json) std::cout << to_json(result) << std::endl;
    (arguments.json || arguments.csv ? std::cerr : std::cout) << table_advice(result);
  };

  try {
    run_study({arguments.file, arguments.overrides, arguments.grids, arguments.reference,
               arguments.schemes, arguments.shrink_step, scratch.path(), is_interrupted},
              catalog, result, show_row);
  } catch (const std::exception&) {
    if (!result.rows.empty()) conclude();
    throw;
  }
  if (!out.empty() && result.complete) world::on_root([&] { save(result, out); });
  conclude();
  if (!result.complete) std::cerr << "sharpwave: interrupted; the finished rows are kept\n";
  return result.complete ? done : unfinished;
}

}  // namespace sharpwave
