// Named arrays with attributes: what HDF5, NetCDF and .npy files have in common.
#pragma once

#include <memory>

#include "base/text.hpp"
#include "data/reading.hpp"
#include "io/array_types.hpp"

namespace sharpwave {

class ArrayFile {
 public:
  virtual ~ArrayFile() = default;

  /// The arrays at the top of the file.
  virtual Names arrays() const = 0;
  virtual bool has(const std::string& array) const = 0;
  virtual Shape shape(const std::string& array) const = 0;
  /// The slowest first. An array of the same name holds a dimension's coordinates. Empty if they
  /// have no names.
  virtual Names dimensions(const std::string& /*array*/) const { return {}; }
  virtual Attribute attribute(const std::string& /*array*/, const std::string& /*name*/) const {
    return {};
  }
  /// The size of one value in the file.
  virtual int bytes(const std::string& array) const = 0;
  /// A window, with the last dimension running fastest.
  virtual std::vector<double> read(const std::string& array, const Shape& start,
                                   const Shape& count) const = 0;
  /// Gives notice if the file can tell that an array is not as it was written.
  virtual void check(const std::string& /*array*/) const {}
};

/// NetCDF 4 and MATLAB's version 7.3 are HDF5 too.
std::shared_ptr<ArrayFile> open_hdf5(const DataFile& file);
std::shared_ptr<ArrayFile> open_classic_netcdf(const DataFile& file);
std::shared_ptr<ArrayFile> open_npy(const DataFile& file);

/// The array that the problem means, by the CF conventions.
Reading read_array(const std::shared_ptr<ArrayFile>& arrays, const DataFile& file,
                   const Grid& grid);

}  // namespace sharpwave
