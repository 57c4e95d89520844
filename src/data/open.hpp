// The readers of data files.
#pragma once

#include "grid/samples.hpp"
#include "grid/time_series.hpp"

namespace sharpwave {

TimeSeries open_series(const DataFile& file);

/// Opens a raster, a table or an HDF5 file, as its content and the grid's dimension say.
Samples open_samples(const DataFile& file, const Grid& grid);

/// An ESRI ASCII raster, or GeoClaw's type 2 or 3; nothing if the text has no such header.
std::optional<Samples> parse_raster(const std::string& text, const std::string& file);
/// GeoClaw's type 1: x, y and a value on each line.
Samples parse_points(std::string text, const DataFile& file);
/// A column of a table, against the column with one of the names in `axis`, or the first.
Samples parse_column(std::string text, const DataFile& file, const std::vector<std::string>& axis);

}  // namespace sharpwave
