// What describes an array in a file.
#pragma once

#include <cstdint>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

namespace sharpwave {

/// The slowest dimension first.
using Shape = std::vector<std::int64_t>;

inline std::int64_t count_of(const Shape& shape) {
  return std::accumulate(shape.begin(), shape.end(), std::int64_t{1}, std::multiplies());
}

/// How far apart neighbours lie along each dimension.
inline Shape strides_of(const Shape& shape, bool is_first_fastest = false) {
  Shape strides(shape.size());
  std::int64_t stride = 1;
  for (std::size_t n = 0; n < shape.size(); ++n) {
    const std::size_t d = is_first_fastest ? n : shape.size() - 1 - n;
    strides[d] = stride;
    stride *= shape[d];
  }
  return strides;
}

/// Text or numbers; neither if there is no such attribute.
struct Attribute {
  std::string text;
  std::vector<double> numbers;
  bool is_integer = false;
};

}  // namespace sharpwave
