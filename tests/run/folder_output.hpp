// Runs a problem into a folder, and reads what it wrote.
#pragma once

#include <fmt/ranges.h>

#include <random>

#include "io/hdf5_file.hpp"
#include "run/run.hpp"
#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {

class FolderOutput : public ProgramTest {
 protected:
  void go(const std::string& text, const Names& overrides) {
    RunOptions options;
    options.folder = path("o");
    options.overwrite = true;
    const Problem problem = make_problem(text, overrides + Names{"output.frames=1"});
    grid_ = problem.grid;
    run(problem, options);
    gauges_ = read_csv(path("o/gauges.csv"));
  }

  Values last(const std::string& dataset) const {
    return Hdf5File(path("o/frame_0001.h5"), Hdf5File::Mode::read).read(dataset);
  }

  /// value(centre) in each cell.
  template <class Function>
  Values in_cells(const Function& value) const {
    Values values;
    for_cells({{0, 0, 0}, grid_.cells},
              [&](const Index3& cell) { values.push_back(value(grid_.center(cell))); });
    return values;
  }

  /// Gauges at these places, named gauge1, gauge2, ...
  static std::string gauges_at(const std::vector<Values>& places) {
    Names tables;
    for (const Values& place : places)
      tables.push_back(fmt::format("{{position=[{}]}}", fmt::join(place, ", ")));
    return "gauge=[" + join(tables) + "]";
  }

  static std::vector<Values> evenly(double lower, double upper, int count) {
    std::vector<Values> places;
    for (int n = 0; n < count; ++n) places.push_back({lower + (upper - lower) * n / (count - 1)});
    return places;
  }

  /// What all gauges have read of a field.
  Values readings(const std::string& field) const {
    Values all;
    for (const auto& [name, column] : gauges_) {
      if (name != "time" && name.substr(name.find('.') + 1) == field)
        all.insert(all.end(), column.begin(), column.end());
    }
    return all;
  }

  /// The largest error of the gauges at t = 0.
  template <class Function>
  double first_error(const std::vector<Values>& places, const std::string& field,
                     const Function& exact) const {
    Values found;
    Values expected;
    for (const Values& place : places) {
      found.push_back(gauges_.at(fmt::format("gauge{}.{}", found.size() + 1, field)).at(0));
      expected.push_back(exact(place));
    }
    return max_difference(found, expected);
  }

  Grid grid_;
  Fields gauges_;
};

/// sin(4 pi (x - t)), on ten cells to a wavelength.
inline const std::string travelling_sine = R"toml(
equation = { name = "acoustics" }
grid = { lower = [0], upper = [1], cells = [20] }
material = { rho = 1, c = 1 }
initial = { p = "sin(4 * pi * x)", u = "sin(4 * pi * x)" }
boundary = { all = "periodic" }
time = { end = 0.5 }
)toml";

inline const std::string shock_tube = R"toml(
equation = { name = "euler" }
grid = { lower = [0], upper = [1], cells = [100] }
initial = { rho = "x < 0.5 ? 1 : 0.125", p = "x < 0.5 ? 1 : 0.1" }
boundary = { all = "extrapolate" }
time = { end = 0.2 }
)toml";

/// Still water at level 0, between a dry first cell and a quay.
inline const std::string lake_with_quay = R"toml(
equation = { name = "shallow_water" }
grid = { lower = [0], upper = [100], cells = [10] }
material = { b = "x < 10 ? 1 : (x < 90 ? -2 : 8)" }
initial = { h = "max(0, -b)" }
boundary = { all = "wall" }
time = { end = 1 }
output = { fields = ["surface", "u"] }
)toml";

}  // namespace sharpwave::test
