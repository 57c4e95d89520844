// What the tests of boundaries share.
#pragma once

#include "media/media.hpp"
#include "support/program.hpp"

namespace sharpwave::test {

inline const std::string channel = R"toml(
equation = { name = "shallow_water" }
grid = { lower = [0], upper = [200], cells = [200] }
initial = { h = 1 }
boundary = { all = "wall" }
time = { end = 10 }
)toml";

inline std::string at_lower(const std::string& side) { return "boundary.x_lower=" + side; }
inline std::string at_upper(const std::string& side) { return "boundary.x_upper=" + side; }

inline Fields initial_state(const std::string& text, const Names& overrides) {
  Solver solver(make_problem(text, overrides));
  return state_of(solver);
}

/// The largest distance of the values from a number.
inline double farthest_from(const Values& values, double number) {
  return max_difference(values, Values(values.size(), number));
}

}  // namespace sharpwave::test
