#include "base/interrupt.hpp"
#include "base/memory.hpp"
#include "base/version.hpp"
#include "bindings.hpp"
#include "compile/toolchain.hpp"
#include "device/runtime.hpp"
#include "equations/catalog.hpp"
#include "study/study_report.hpp"

namespace sharpwave::python {
namespace {

/// Returns the study as JSON, and the advice under its table.
std::pair<std::string, std::string> study(const nb::callable& make_problem, const Names& grids,
                                          const std::string& reference, const Names& schemes,
                                          bool shrink_step, const Path& scratch,
                                          const nb::callable& after_row) {
  StudyResult result;
  StudyOptions options{{}, {}, grids, reference, schemes, shrink_step, scratch, is_interrupted};
  options.make_problem = [&](const Names& overrides) {
    Problem problem;
    with_interpreter([&] { problem = nb::cast<Problem>(make_problem(overrides)); });
    return problem;
  };
  call([&] {
    need_runtime();
    // Ranks on other nodes cannot see this node's temporary folder.
    std::optional<TemporaryFolder> shared;
    if (world::size() > 1) world::on_root([&] { shared.emplace("./.sharpwave_"); });
    options.scratch = *world::first_of((shared ? shared->path() : scratch).string());
    run_study(options, built_in_equations(), result, [&] { call_back([&] { after_row(); }); });
  });
  return {to_json(result), table_advice(result)};
}

}  // namespace
}  // namespace sharpwave::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace sharpwave;
  python::bind_calls(module);
  python::bind_problem(module);
  python::bind_solver(module);
  nanobind::set_leak_warnings(false);  // a daemon thread's objects outlive the interpreter
  module.attr("version") = version;
  module.def("study", python::study);
  module.def("available_memory", [] { return available_memory().bytes; });
  module.def("is_root", world::is_root);
  module.def("set_home", [](const Path& folder) {
    static const std::string home = folder.string();
    set_home(home.c_str());
  });
}
