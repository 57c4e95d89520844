// The HDF5 files of a run. docs/output.md describes them.
#pragma once

#include "io/hdf5_file.hpp"
#include "solver/solver.hpp"

namespace sharpwave {

constexpr std::int64_t format_version = 1;

void write_frame(const Path& path, Solver& solver);
void write_material(const Path& path, const Solver& solver);

}  // namespace sharpwave
