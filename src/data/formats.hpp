// The reader of each format.
#pragma once

#include "data/reading.hpp"

namespace sharpwave {

/// Columns of coordinates and values, which include GeoClaw's type 1.
Reading read_table(std::string text, const DataFile& file, int dimension);

/// An ESRI ASCII raster, or GeoClaw's type 2 or 3; nothing if the text has no such header.
std::optional<Reading> read_ascii_raster(const std::string& text, const DataFile& file);

Reading read_geotiff(const DataFile& file, const Grid& grid);

/// For a bed whose file names no unit: whether it is a fine mesh on the globe, away from 0° 0°.
bool looks_geographic(const Reading& reading, const DataFile& file);

/// Whether the libraries that some formats need are on this machine.
bool has_netcdf();
bool has_gdal();

}  // namespace sharpwave
