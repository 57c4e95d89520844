// A run's frames in other programs' formats.
#pragma once

#include "base/files.hpp"

namespace sharpwave {

enum class ExportFormat { clawpack, pyclaw_hdf5 };

/// The attribute `source` of an exported HDF5 or NetCDF file begins so.
constexpr const char* export_mark = "Sharpwave";

/// These return the number of frames.
int export_run(const Path& run, ExportFormat format, const Path& folder, bool overwrite);
int export_netcdf(const Path& run, const Path& path, bool overwrite);

}  // namespace sharpwave
