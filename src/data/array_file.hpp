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

/// Reads a window of an array, with the last dimension running fastest.
using ReadWindow = std::function<std::vector<double>(const Shape& start, const Shape& count)>;

struct CfValues {
  ReadWindow read;  // unpacked, with NaN for what is missing
  bool declares_gaps;
};

CfValues cf_values(const std::shared_ptr<ArrayFile>& arrays, const std::string& array);

struct Dimension {
  std::string name;  // empty if it has none
  std::int64_t length = 0;
  std::string coordinates;  // the array that holds them, if one does
  int axis = -1;            // none for a dimension of length 1 that the problem has no use for
  bool is_reversed = false;
};

std::vector<Dimension> find_dimensions(const ArrayFile& arrays, const std::string& array,
                                       const DataFile& file, const Grid& grid);

/// The samples of a box, from the window of the array that holds them.
std::vector<double> read_box(const ReadWindow& read, const std::vector<Dimension>& dimensions,
                             const Box& box);

/// The array that the problem means, by the CF conventions.
Reading read_array(const std::shared_ptr<ArrayFile>& arrays, const DataFile& file,
                   const Grid& grid);

}  // namespace sharpwave
