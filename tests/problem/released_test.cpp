// The released form of each problem file that has changed since keeps working.
#include "support/solve.hpp"

namespace sharpwave::test {
namespace {

Problem released_problem(const std::string& name, const Names& overrides = {}) {
  return read_problem(source_path("tests/released/" + name + ".toml"), built_in_equations(),
                      overrides);
}

TEST(ExperimentReleased, StegotonsWithComponentReverseAndRaiseNoAlarm) {
  Solver solver(released_problem("stegotons"));
  solver.advance_to(60);
  const Values early = solver.values("strain");
  solver.advance_to(1140);
  EXPECT_GT(largest(early), 0.4);
  EXPECT_LT(max_difference(solver.values("strain"), early), 1e-2);
}

TEST(Released, TheInterfaceInConservationFormConverges) {
  const auto error = [](int n) {
    return mean_error(released_problem("acoustics_interface_fwave", {cells(n)}), "strain");
  };
  EXPECT_LT(error(800), 0.25 * error(400));
}

}  // namespace
}  // namespace sharpwave::test
