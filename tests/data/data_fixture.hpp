// Reading a field from a file called "data".
#pragma once

#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {

inline const std::string plane = R"toml(
equation = { name = "burgers" }
grid = { lower = [10, 20], upper = [16, 24], cells = [3, 2] }
boundary = { all = "periodic" }
time = { end = 1 }
)toml";

inline const std::string line = R"toml(
equation = { name = "burgers" }
grid = { lower = [0], upper = [2], cells = [4] }
boundary = { all = "periodic" }
time = { end = 1 }
)toml";

class Data : public ProgramTest {
 protected:
  Values load(const std::string& problem, const std::string& keys = "",
              const Names& overrides = {}) const {
    write("p.toml", problem + "[initial]\nq = { file = 'data'" + keys + " }\n");
    return Solver(read_problem(path("p.toml"), built_in_equations(), overrides)).values("q");
  }

  Values from(const std::string& bytes, const std::string& problem, const std::string& keys = "",
              const Names& overrides = {}) const {
    write("data", bytes);
    return load(problem, keys, overrides);
  }

  void expect_refused(const std::string& bytes, const std::string& problem,
                      const std::string& reason, const Names& overrides = {}) const {
    const std::string message =
        message_of<InputError>([&] { from(bytes, problem, "", overrides); });
    EXPECT_THAT(message, HasSubstr("p.toml:7: initial.q: "));
    EXPECT_THAT(message, HasSubstr(reason));
  }
};

}  // namespace sharpwave::test
