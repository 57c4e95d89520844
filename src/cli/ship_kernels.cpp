// ship_kernels FOLDER [--general] [--standard] [PROBLEM]...: puts kernels there, with which a
// package runs where there is no compiler. These are the general ones of every built-in equation,
// those of `verify` and `bench`, and those of the problems. cmake/finish_package.cmake calls it
// from `cpack`.
#include <iostream>

#include "base/notice.hpp"
#include "bench/cases.hpp"
#include "cli/exit_code.hpp"
#include "compile/module.hpp"
#include "equations/catalog.hpp"
#include "input/read_problem.hpp"
#include "modules/kernel_source.hpp"
#include "verify/verify.hpp"

namespace sharpwave {
namespace {

void load_general_kernels() {
  std::vector<ModuleSource> sources;
  for (const Model& model : built_in_models()) sources.push_back(general_kernels(model));
  compile_side_by_side(sources);
  for (const ModuleSource& source : sources) load_module(source);
}

int ship(const Path& folder, const Names& words) {
  std::vector<Problem> problems;
  for (const std::string& word : words) {
    if (word == "--general") {
      load_general_kernels();
    } else if (word == "--standard") {
      for (const VerifyCase& one : verify_cases()) problems.push_back(one.problem);
      for (const BenchCase& one : standard_cases({}, false)) problems.push_back(one.problem);
    } else {
      problems.push_back(read_problem(word, built_in_equations()));
    }
  }
  compile_kernels(problems);
  std::filesystem::create_directories(folder);
  for (const Path& module : loaded_modules()) {
    std::filesystem::copy_file(module, folder / module.filename(),
                               std::filesystem::copy_options::overwrite_existing);
  }
  return done;
}

}  // namespace
}  // namespace sharpwave

int main(int argc, char** argv) {
  using namespace sharpwave;
  if (argc < 2) return bad_input;
  set_notice_receiver([](const std::string& text) { std::cerr << text + "\n"; });
  return exit_code_of([&] { return ship(argv[1], Names(argv + 2, argv + argc)); });
}
