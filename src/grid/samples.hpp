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

/// What a problem file says of a data file.
struct DataFile {
  Origin origin;
  std::string path;
  std::string field;                              // that it is read for
  std::string dataset;                            // of an HDF5 file
  std::string column;                             // of a table: its heading,
  int column_number = 0;                          // or its number, from 1
  std::optional<std::pair<Point, Point>> bounds;  // of a bare HDF5 dataset
  /// Its reader, so that those who use the data know no format.
  Samples (*open)(const DataFile&, const Grid&) = nullptr;
};

struct Samples {
  std::array<std::vector<double>, 3> positions{{{0}, {0}, {0}}};  // rising
  /// Whether each sample stands for a cell around it, so that the data reach half a cell further.
  bool are_cells = false;
  /// The values in a box, x running fastest. NaN marks a missing one.
  std::function<std::vector<double>(const Box&)> read;
  /// Where in the file a sample is.
  std::function<std::string(const Index3&)> place = [](const Index3&) { return ""; };

  /// A sample's position and its place in the file.
  std::string describe(const Index3& sample, const Grid& grid) const;

  /// Makes `read` serve from these values.
  void hold(std::vector<double> values);
};

}  // namespace sharpwave
