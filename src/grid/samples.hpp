// Data at the points of a rectangular mesh, whatever file they came from.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "grid/grid.hpp"

namespace sharpwave {

struct Samples;

/// Time follows x, y and z among the axes of data.
constexpr int time_axis = 3;
constexpr std::array<const char*, 4> data_axis_names{"x", "y", "z", "t"};

/// A column of a table or a dimension of an array: by its name, or by its number from 1.
struct Choice {
  std::string name;
  int number = 0;

  bool given() const { return !name.empty() || number > 0; }
};

/// What a problem file says of a data file. docs/data.md explains the keys.
struct DataFile {
  /// A field spans all axes of the grid, and a series spans time. A definition may span any.
  enum class Use { field, series, definition };

  Origin origin;
  std::string path;
  std::string field;  // that it is read for
  Use use = Use::field;
  std::string dataset;
  Choice column;
  std::array<Choice, 4> coordinates;
  std::optional<std::pair<Point, Point>> bounds;  // of an array that has no coordinates

  std::optional<double> scale;
  double offset = 0;
  std::optional<double> nodata;
  std::optional<double> fill;
  bool bridges_gaps = false;  // fill = "linear"

  std::vector<double> zero;  // the key `origin`, as coordinates
  std::string zero_date;     // or as a date
  std::optional<double> unit;
  bool is_in_degrees = false;  // unit = "degree"

  /// Its reader, so that those who use the data know no format.
  Samples (*open)(const DataFile&, const Grid&) = nullptr;

  [[noreturn]] void refuse(const std::string& reason) const { Origin{path, 0, ""}.refuse(reason); }
};

/// Does work on a data file. Whatever goes wrong is bad input, at the key that names the file.
template <class Work>
auto blaming(const DataFile& file, const Work& work) {
  try {
    return work();
  } catch (const Interrupted&) {
    throw;
  } catch (const std::runtime_error& error) {
    file.origin.refuse(error.what());
  }
}

struct Samples {
  /// Those along which the data vary, rising. A series has its times in the first positions.
  std::vector<int> axes{0};
  std::array<std::vector<double>, 3> positions{{{0}, {0}, {0}}};  // rising
  /// Whether each sample stands for a cell around it, so that the data reach half a cell further.
  bool are_cells = false;
  /// The values in a box, x running fastest. NaN marks a missing one.
  std::function<std::vector<double>(const Box&)> read;
  /// Where in the file a sample is.
  std::function<std::string(const Index3&)> place = [](const Index3&) { return ""; };

  /// A sample's position and its place in the file.
  std::string describe(const Index3& sample) const;
  /// What may be why the data do not cover the grid.
  std::string hint_on_positions;

  bool is_series() const { return axes[0] == time_axis; }
  /// The positions along the n-th of `axes`.
  std::vector<double>& along(std::size_t n) { return positions[axes[n] % time_axis]; }
  Box whole() const;

  /// Makes `read` serve from these values.
  void hold(std::vector<double> values);
};

[[noreturn]] void refuse_gap(const DataFile& file, const Samples& samples, const Index3& gap);

}  // namespace sharpwave
