// Data at the points of a rectangular mesh, whatever file they came from.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "problem/grid.hpp"

namespace sharpwave {

/// What a problem file says of a data file.
struct DataFile {
  Origin origin;
  std::string path;
  std::string field;                              // that it is read for
  std::string dataset;                            // of an HDF5 file
  std::string column;                             // of a table: its heading,
  int column_number = 0;                          // or its number, from 1
  std::optional<std::pair<Point, Point>> bounds;  // of a bare HDF5 dataset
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

/// Opens a raster, a table or an HDF5 file, as its content and the grid's dimension say.
Samples open_samples(const DataFile& file, const Grid& grid);

/// An ESRI ASCII raster, or GeoClaw's type 2 or 3; nothing if the text has no such header.
std::optional<Samples> parse_raster(const std::string& text, const std::string& file);
/// GeoClaw's type 1: x, y and a value on each line.
Samples parse_points(std::string text, const DataFile& file);
/// A column of a table, against the column with one of the names in `axis`, or the first.
Samples parse_column(std::string text, const DataFile& file, const std::vector<std::string>& axis);

}  // namespace sharpwave
