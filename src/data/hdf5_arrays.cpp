// The arrays of an HDF5 file.
#include "base/notice.hpp"
#include "base/world.hpp"
#include "data/array_file.hpp"
#include "io/frame.hpp"

namespace sharpwave {
namespace {

class Hdf5Arrays : public ArrayFile {
 public:
  explicit Hdf5Arrays(const Path& path)
      : file_(path, Hdf5File::Mode::read), is_frame_(file_.has_attribute("sharpwave_version")) {
    if (is_frame_) read_header(file_);  // which checks the version
  }

  Names arrays() const override {
    Names names;
    for (const std::string& name : file_.members("/")) {
      if (has(name)) names.push_back(name);
    }
    return names;
  }

  bool has(const std::string& array) const override {
    // NetCDF 4 keeps an empty dataset for a dimension that has no coordinates.
    return file_.has_dataset(array) &&
           !attribute(array, "NAME").text.starts_with("This is a netCDF dimension");
  }

  Shape shape(const std::string& array) const override { return file_.shape(array); }
  Names dimensions(const std::string& array) const override {
    // A frame needs no names, and they lie in the one part of it that has no checksum.
    return is_frame_ ? Names{} : file_.dimensions(array);
  }
  int bytes(const std::string& array) const override { return file_.bytes_per_value(array); }

  Attribute attribute(const std::string& array, const std::string& name) const override {
    return file_.attribute(name, array);
  }

  std::vector<double> read(const std::string& array, const Shape& start,
                           const Shape& count) const override {
    return file_.read(array, start, count);
  }

  void check(const std::string& array) const override {
    if (world::is_root()) mention_damage(file_, array);
  }

 private:
  Hdf5File file_;
  bool is_frame_;
};

}  // namespace

std::shared_ptr<ArrayFile> open_hdf5(const DataFile& file) {
  return std::make_shared<Hdf5Arrays>(file.path);
}

}  // namespace sharpwave
