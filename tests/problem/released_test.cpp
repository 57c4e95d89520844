// The released form of each problem file that has changed since keeps working.
#include "support/solve.hpp"

namespace sharpwave::test {
namespace {

Problem released_problem(const std::string& name, const Names& overrides = {}) {
  return read_problem(source_path("tests/released/" + name + ".toml"), built_in_equations(),
                      overrides);
}

TEST(Released, StegotonsForm) {
  EXPECT_NEAR(largest(solve(released_problem("stegotons", {"time.end=60", "output={}"}))["strain"]),
              std::log1p(0.6247), 2e-3);
}

TEST(Released, TheInterfaceInConservationFormConverges) {
  const auto error = [](int n) {
    return mean_error(released_problem("acoustics_interface_fwave", {cells(n)}), "strain");
  };
  EXPECT_LT(error(800), 0.25 * error(400));
}

}  // namespace
}  // namespace sharpwave::test
