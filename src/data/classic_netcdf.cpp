// The arrays of a NetCDF 3 file, through netCDF-C. The calls follow its netcdf.h.
#include <fmt/format.h>

#include <array>

#include "base/optional_library.hpp"
#include "data/array_file.hpp"
#include "data/formats.hpp"

namespace sharpwave {
namespace {

const OptionalLibrary& netcdf() {
  static const OptionalLibrary library("netcdf", "SHARPWAVE_NETCDF");
  return library;
}

class ClassicNetcdf : public ArrayFile {
 public:
  explicit ClassicNetcdf(const DataFile& file) : origin_{file.path, 0, ""} {
    if (!netcdf().is_loaded())
      origin_.refuse("is NetCDF 3 and needs netCDF-C, " + netcdf().advice("netcdf-bin"));
    ask("nc_open", file.path.c_str(), 0, &id_);
  }
  ClassicNetcdf(const ClassicNetcdf&) = delete;
  ClassicNetcdf& operator=(const ClassicNetcdf&) = delete;
  ~ClassicNetcdf() override { netcdf().call("nc_close", id_); }

  Names arrays() const override {
    Names names;
    for (int v = 0; v < number("nc_inq_nvars"); ++v) names.push_back(name("nc_inq_varname", v));
    return names;
  }

  bool has(const std::string& array) const override { return index_of(arrays(), array) >= 0; }

  Shape shape(const std::string& array) const override {
    Shape lengths;
    for (const int dimension : dimension_ids(array)) {
      std::size_t length = 0;
      ask("nc_inq_dimlen", id_, dimension, &length);
      lengths.push_back(static_cast<std::int64_t>(length));
    }
    return lengths;
  }

  Names dimensions(const std::string& array) const override {
    Names names;
    for (const int dimension : dimension_ids(array))
      names.push_back(name("nc_inq_dimname", dimension));
    return names;
  }

  Attribute attribute(const std::string& array, const std::string& key) const override {
    const int variable = variable_id(array);
    int type = 0;
    std::size_t length = 0;
    Attribute found;
    if (netcdf().call("nc_inq_att", id_, variable, key.c_str(), &type, &length) != 0) return found;
    if (type == text_type) {
      found.text.resize(length + 1);
      ask("nc_get_att_text", id_, variable, key.c_str(), found.text.data());
      found.text.resize(found.text.find('\0'));
    } else {
      found.numbers.resize(length);
      found.is_integer = type != float_type && type != double_type;
      ask("nc_get_att_double", id_, variable, key.c_str(), found.numbers.data());
    }
    return found;
  }

  int bytes(const std::string& array) const override {
    return bytes_of(number("nc_inq_vartype", variable_id(array)));
  }

  std::vector<double> read(const std::string& array, const Shape& start,
                           const Shape& count) const override {
    const std::vector<std::size_t> first(start.begin(), start.end());
    const std::vector<std::size_t> lengths(count.begin(), count.end());
    std::vector<double> values(count_of(count));
    ask("nc_get_vara_double", id_, variable_id(array), first.data(), lengths.data(), values.data());
    return values;
  }

  /// The library reads zeros beyond the end of a file that was cut short, and says nothing.
  void require_whole() const {
    const int format = number("nc_inq_format");
    const double word = format == 5 ? 8 : 4;
    double least = 4 + word + 2 * (4 + word) + attribute_bytes(-1, word);
    for (int d = 0; d < number("nc_inq_ndims"); ++d)
      least += name_bytes(name("nc_inq_dimname", d), word) + word;
    for (const std::string& array : arrays()) {
      const Shape lengths = shape(array);
      double size = bytes(array);
      for (const std::int64_t length : lengths) size *= static_cast<double>(length);
      least += size + name_bytes(array, word) + word * static_cast<double>(lengths.size() + 2) +
               attribute_bytes(variable_id(array), word) + (format == 1 ? 8 : 12);
    }
    const auto size = std::filesystem::file_size(origin_.file);
    if (static_cast<double>(size) < least)
      origin_.refuse(fmt::format("is cut short: it has {} of {:.0f} bytes", size, least));
  }

 private:
  static constexpr int text_type = 2;
  static constexpr int float_type = 5;
  static constexpr int double_type = 6;

  template <class... Arguments>
  void ask(const char* function, Arguments... arguments) const {
    if (const int status = netcdf().call(function, arguments...); status != 0)
      origin_.refuse(
          fmt::format("cannot be read: {}", netcdf().call<const char*>("nc_strerror", status)));
  }

  template <class... Arguments>
  int number(const char* function, Arguments... arguments) const {
    int result = 0;
    ask(function, id_, arguments..., &result);
    return result;
  }

  template <class... Arguments>
  std::string name(const char* function, Arguments... arguments) const {
    std::array<char, 1024> text{};
    ask(function, id_, arguments..., text.data());
    return text.data();
  }

  int variable_id(const std::string& array) const { return number("nc_inq_varid", array.c_str()); }

  std::vector<int> dimension_ids(const std::string& array) const {
    std::vector<int> ids(number("nc_inq_varndims", variable_id(array)));
    ask("nc_inq_vardimid", id_, variable_id(array), ids.data());
    return ids;
  }

  int bytes_of(int type) const {
    std::size_t size = 0;
    ask("nc_inq_type", id_, type, static_cast<char*>(nullptr), &size);
    return static_cast<int>(size);
  }

  /// The sizes in the header, as the NetCDF Classic Format Specification gives them.
  static double padded(std::size_t size) {
    return static_cast<double>((size + 3) & ~std::size_t{3});
  }
  static double name_bytes(const std::string& text, double word) {
    return word + padded(text.size());
  }

  double attribute_bytes(int variable, double word) const {
    double size = 4 + word;
    for (int n = 0; n < number("nc_inq_varnatts", variable); ++n) {
      const std::string key = name("nc_inq_attname", variable, n);
      int type = 0;
      std::size_t length = 0;
      ask("nc_inq_att", id_, variable, key.c_str(), &type, &length);
      size += name_bytes(key, word) + 4 + word + padded(length * bytes_of(type));
    }
    return size;
  }

  Origin origin_;
  int id_ = -1;
};

}  // namespace

bool has_netcdf() { return netcdf().is_loaded(); }

std::shared_ptr<ArrayFile> open_classic_netcdf(const DataFile& file) {
  const auto arrays = std::make_shared<ClassicNetcdf>(file);
  arrays->require_whole();
  return arrays;
}

}  // namespace sharpwave
