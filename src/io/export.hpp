// A run's frames in the formats of Clawpack and PyClaw.
#pragma once

#include "base/files.hpp"

namespace sharpwave {

enum class ExportFormat { clawpack, pyclaw_hdf5 };

/// Returns the number of frames.
int export_run(const Path& run, ExportFormat format, const Path& folder, bool overwrite);

}  // namespace sharpwave
