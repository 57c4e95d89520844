// The one array of a .npy file, as NumPy's NEP 1 describes it.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <fstream>
#include <map>

#include "base/files.hpp"
#include "data/array_file.hpp"
#include "data/numbers.hpp"

namespace sharpwave {
namespace {

template <class Number>
double number_from(const char* bytes) {
  Number number{};
  std::memcpy(&number, bytes, sizeof number);
  return static_cast<double>(number);
}

using Decode = double (*)(const char*);

const std::map<std::string, Decode> decoders{
    {"f8", number_from<double>},        {"f4", number_from<float>},
    {"i8", number_from<std::int64_t>},  {"i4", number_from<std::int32_t>},
    {"i2", number_from<std::int16_t>},  {"i1", number_from<std::int8_t>},
    {"u8", number_from<std::uint64_t>}, {"u4", number_from<std::uint32_t>},
    {"u2", number_from<std::uint16_t>}, {"u1", number_from<std::uint8_t>},
    {"b1", number_from<std::uint8_t>}};

class NpyArray : public ArrayFile {
 public:
  explicit NpyArray(const DataFile& file) : file_(file) {
    const std::string start = first_bytes(file.path, 1U << 16U);
    const std::size_t from = start.find('{');
    start_ = start.find('\n', from) + 1;
    const std::string header = start_ > 0 ? start.substr(from, start_ - 1 - from) : "";
    const Names type = match(header, ".*'descr': *'([<>|=])([a-z][1-8])'.*");
    const Names order = match(header, ".*'fortran_order': *(True|False).*");
    const Names shape = match(header, ".*'shape': *[(]([0-9L, ]*)[)].*");
    if (order.empty() || shape.empty()) file.refuse("has a damaged header");
    if (type.empty() || !decoders.contains(type[2]))
      file.refuse("holds no plain integers, float32 or float64");
    decode_ = decoders.at(type[2]);
    bytes_ = type[2][1] - '0';
    is_swapped_ = type[1] == (std::endian::native == std::endian::little ? ">" : "<");
    is_column_major_ = order[1] == "True";

    double size = bytes_;
    std::string_view lengths = shape[1];
    for (std::string_view word; !(word = take_word(lengths, true)).empty();) {
      const double length = parse_number(word.substr(0, word.find('L'))).value_or(0);
      if (length < 1 || length > 1e9) file.refuse("must have from 1 to 1e9 values along each axis");
      shape_.push_back(static_cast<std::int64_t>(length));
      size *= length;
    }
    const auto found = std::filesystem::file_size(file.path) - start_;
    if (static_cast<double>(found) != size)
      file.refuse(fmt::format("has {} bytes of values, but its shape needs {:.0f}", found, size));
  }

  Names arrays() const override { return {file_.field}; }
  bool has(const std::string& array) const override { return array == file_.field; }
  Shape shape(const std::string& /*array*/) const override { return shape_; }
  int bytes(const std::string& /*array*/) const override { return bytes_; }

  std::vector<double> read(const std::string& /*array*/, const Shape& start,
                           const Shape& count) const override {
    const std::size_t rank = shape_.size();
    const std::size_t fastest = is_column_major_ ? 0 : rank - 1;
    const Shape in_file = strides_of(shape_, is_column_major_);
    const Shape in_window = strides_of(count, false);
    Shape runs = count;
    runs[fastest] = 1;
    const Shape in_runs = strides_of(runs, is_column_major_);

    std::vector<double> values(count_of(count));
    std::vector<char> run(count[fastest] * bytes_);
    std::ifstream stream(file_.path, std::ios::binary);
    for (std::int64_t n = 0; n < count_of(runs); ++n) {
      std::int64_t from = 0;
      std::int64_t to = 0;
      for (std::size_t d = 0; d < rank; ++d) {
        const std::int64_t index = n / in_runs[d] % runs[d];
        from += (start[d] + index) * in_file[d];
        to += index * in_window[d];
      }
      stream.seekg(static_cast<std::int64_t>(start_) + from * bytes_);
      if (!stream.read(run.data(), static_cast<std::streamsize>(run.size())))
        fail_on_file("read", file_.path);
      for (std::int64_t i = 0; i < count[fastest]; ++i) {
        char* value = &run[i * bytes_];
        if (is_swapped_) std::reverse(value, value + bytes_);
        values[to + i * in_window[fastest]] = decode_(value);
      }
    }
    return values;
  }

 private:
  DataFile file_;
  std::size_t start_ = 0;  // of the values
  Shape shape_;
  Decode decode_ = nullptr;
  int bytes_ = 0;
  bool is_swapped_ = false;
  bool is_column_major_ = false;
};

}  // namespace

std::shared_ptr<ArrayFile> open_npy(const DataFile& file) {
  return std::make_shared<NpyArray>(file);
}

}  // namespace sharpwave
