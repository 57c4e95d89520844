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
void read_group(const Hdf5File& file, const std::string& group, const Names& names,
                const Grid& grid, const HostField& field);

/// The datasets that are shaped like the grid, such as "state/h".
Names field_datasets(const Hdf5File& file);
/// "h" for state/h, but "h_rms" for rms/h.
std::string label_of(const std::string& dataset);

/// The dataset of the cells' edges along an axis.
std::string edges_dataset(int axis);
/// Along all three axes. The grid is one cell thick along those that it lacks.
void write_edges(Hdf5File& file, const Grid& grid);

/// For xarray: names the fields' dimensions, and links each to the top of the file by its label.
void label_fields(Hdf5File& file, const Grid& grid);

/// Throws a ResourceError if a dataset is not as it was written. All ranks call this, and each
/// checks its share.
void require_intact(const Path& path);
/// Gives notice of the same. The user may have changed the values on purpose.
void mention_damage(const Hdf5File& file, const std::string& dataset);

/// The grid of a file. Refuses one that a later release wrote.
Grid read_header(const Hdf5File& file);

}  // namespace sharpwave
