// The little of HDF5 that Sharpwave needs. Every failure becomes one ResourceError.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "base/files.hpp"
#include "base/text.hpp"
#include "grid/grid.hpp"
#include "grid/host_field.hpp"
#include "io/array_types.hpp"

namespace sharpwave {

/// (nz, ny, nx), without the axes that the grid lacks.
Shape shape_of(const Grid& grid);

class Hdf5File {
 public:
  enum class Mode { read, create };

  /// All ranks create and write a file together, but each reads on its own.
  /// A created file has its name only after `commit`, and vanishes without it.
  explicit Hdf5File(Path path, Mode mode = Mode::read);
  ~Hdf5File();
  Hdf5File(const Hdf5File&) = delete;
  Hdf5File& operator=(const Hdf5File&) = delete;

  const Path& path() const { return path_; }
  void commit();

  void set_attribute(const std::string& name, double value, const std::string& object = "/");
  void set_attribute(const std::string& name, std::int64_t value, const std::string& object = "/");
  void set_attribute(const std::string& name, const std::string& value,
                     const std::string& object = "/");
  void set_attribute(const std::string& name, const Names& value, const std::string& object = "/");
  bool has_attribute(const std::string& name, const std::string& object = "/") const;
  Attribute attribute(const std::string& name, const std::string& object = "/") const;
  /// These two fail if there is none.
  double number_attribute(const std::string& name, const std::string& object = "/") const;
  std::string text_attribute(const std::string& name) const;

  /// Groups on the way to a dataset are made as needed.
  void write(const std::string& dataset, const Shape& shape, const std::vector<double>& values);
  /// Writes the values that have this index in the first dimension.
  void write_layer(const std::string& dataset, const Shape& shape, std::int64_t index,
                   const std::vector<double>& values);
  /// These two write this rank's part, and the checksum of the whole: of a list of `length` from
  /// number `first` on, and of a field.
  void write_part(const std::string& dataset, int length, int first,
                  const std::vector<double>& values);
  void write(const std::string& dataset, const Grid& grid, const HostField& field, int component);
  /// The same for a lone rank that has no such field: fill(part) gives it a part at a time. Any one
  /// thread may call this and go on with the file.
  void write_in_parts(const std::string& dataset, const Grid& grid,
                      const std::function<void(const HostField&)>& fill);

  /// Gives a dataset a second name.
  void link(const std::string& dataset, const std::string& name);
  /// For each dataset, those that hold its coordinates. Call it once.
  void name_dimensions(const std::map<std::string, Names>& dimensions);

  bool has(const std::string& object) const;
  bool has_dataset(const std::string& name) const;
  /// Empty if they have no names.
  Names dimensions(const std::string& dataset) const;
  int bytes_per_value(const std::string& dataset) const;
  /// Whether it has the checksum that it was written with, or was written with none.
  bool is_intact(const std::string& dataset) const;
  Names members(const std::string& group) const;
  Shape shape(const std::string& dataset) const;
  std::vector<double> read(const std::string& dataset) const;
  std::vector<double> read(const std::string& dataset, const Shape& start,
                           const Shape& count) const;
  /// Reads a box of cells from a dataset shaped like a grid, x running fastest.
  std::vector<double> read(const std::string& dataset, const Box& box) const;
  void read(const std::string& dataset, const Grid& grid, const HostField& field,
            int component) const;

 private:
  class Handle;
  std::int64_t checked(std::int64_t result) const;
  Handle own(std::int64_t id) const;
  Handle creation_properties(std::int64_t kind) const;
  Handle open_dataset(const std::string& name) const;
  Handle create_dataset(const std::string& name, const Shape& shape);
  Handle dataspace(const Shape& shape) const;
  Handle select(Handle space, const Shape& start, const Shape& count) const;
  Handle select_in_file(const Handle& dataset, const Box& box) const;
  Handle select_in_memory(const HostField& field, int component) const;
  bool is_shared() const;
  void write_values(const Handle& dataset, std::int64_t in_memory, std::int64_t in_file,
                    const double* values);
  void write_attribute(const std::string& object, const std::string& name, std::int64_t type,
                       const void* value, const Shape& shape = {});

  Path path_;
  Mode mode_;
  std::int64_t id_ = -1;
  bool is_committed_ = false;
};

}  // namespace sharpwave
