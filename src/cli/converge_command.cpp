#include <unistd.h>

#include <iostream>

#include "base/interrupt.hpp"
#include "cli/commands.hpp"
#include "io/run_folder.hpp"
#include "solver/runtime.hpp"
#include "study/study_report.hpp"

namespace sharpwave {
namespace {

/// A folder that goes when the study ends.
class ScratchFolder {
 public:
  /// Ranks on other nodes cannot see this node's temporary folder.
  explicit ScratchFolder(const Path& out) {
    world::on_root([&] {
      const Path parent = !out.empty()        ? out
                          : world::size() > 1 ? "."
                                              : std::filesystem::temp_directory_path();
      std::string name = (parent / ".sharpwave_XXXXXX").string();
      if (mkdtemp(name.data()) == nullptr) fail_on_file("make a folder in", parent);
      path_ = name;
    });
    path_ = *world::first_of(path_.string());
  }

  ~ScratchFolder() {
    std::error_code ignored;
    if (world::is_root()) std::filesystem::remove_all(path_, ignored);
  }

  const Path& path() const { return path_; }

 private:
  Path path_;
};

void save(const StudyResult& result, const Path& folder) {
  std::string csv = csv_header();
  for (const StudyRow& row : result.rows) csv += csv_lines(row);
  write_atomically(folder / "study.csv", csv);
  write_atomically(folder / "study.json", to_json(result) + "\n");
}

}  // namespace

int converge_command(const Arguments& arguments, const Catalog& catalog) {
  read_problem(arguments.file, catalog, arguments.overrides);  // its errors come before any folder
  const Runtime runtime;
  const Path out = arguments.out;
  std::optional<FolderLock> lock;
  world::on_root([&] {
    if (out.empty()) return;
    if (std::filesystem::exists(out / "study.json") && !arguments.overwrite) {
      throw InputError(out.string() + " already holds a study; add --overwrite to replace it");
    }
    lock.emplace(out);
  });
  const ScratchFolder scratch(out);
  catch_interrupts();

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
