// Convergence studies of the shipped problems.
#pragma once

#include "study/study.hpp"
#include "support/program.hpp"

namespace sharpwave::test {

class StudyTest : public ProgramTest {
 protected:
  static constexpr int l1 = 0;
  static constexpr int l2 = 1;

  /// One norm of one variable's error, on each grid.
  Values errors(const std::string& problem, StudyOptions options, const std::string& variable,
                int norm) const {
    options.file = source_path("problems/" + problem + ".toml");
    options.scratch = path("");
    StudyResult result;
    run_study(options, built_in_equations(), result, [] {});
    Values values;
    for (const StudyRow& row : result.rows) {
      for (const VariableErrors& entry : row.variables) {
        if (entry.variable == variable) values.push_back(entry.errors[norm]);
      }
    }
    return values;
  }

  static StudyOptions on(const Names& grids, const Names& overrides = {}, const Names& schemes = {},
                         const std::string& reference = "") {
    return {"", overrides, grids, reference, schemes, false, "", {}};
  }
};

inline void expect_within(double fraction, const Values& found, const Values& expected) {
  ASSERT_EQ(found.size(), expected.size());
  for (std::size_t n = 0; n < found.size(); ++n)
    EXPECT_NEAR(found[n], expected[n], fraction * expected[n]) << "entry " << n;
}

}  // namespace sharpwave::test
