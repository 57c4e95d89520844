// What all HDF5 files of a run have in common. docs/output.md describes them.
#pragma once

#include "io/hdf5_file.hpp"

namespace sharpwave {

constexpr std::int64_t format_version = 1;

/// The versions and the grid. `block` is this rank's part of it.
void write_header(Hdf5File& file, const Grid& grid, const Box& block);

/// Each component of a field, as group/name.
void write_group(Hdf5File& file, const std::string& group, const Names& names, const Grid& grid,
                 const HostField& field);

/// The grid of a file. Refuses one that a later release wrote.
Grid read_header(const Hdf5File& file);

}  // namespace sharpwave
