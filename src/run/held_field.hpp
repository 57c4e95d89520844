// A copy of a field's cells, which takes no more memory than the device's own.
#pragma once

#include <cmath>
#include <vector>

#include "grid/host_field.hpp"

namespace sharpwave {

class HeldField {
 public:
  /// If it `is_single`, each component must hold floats times one power of two.
  HeldField(const HostField& field, bool is_single) : block_(field.block) {
    const auto count = static_cast<std::size_t>(block_.extent().product());
    doubles_.reserve(is_single ? 0 : count * field.layout.components);
    floats_.reserve(is_single ? count * field.layout.components : 0);
    for (int c = 0; c < field.layout.components; ++c) {
      if (is_single) {
        hold_floats(field, c);
      } else {
        for_cells(block_, [&](const Index3& cell) { doubles_.push_back(field(c, cell)); });
      }
    }
  }

  /// Puts a component into a field of one, whose cells follow each other in this block.
  void fill(int component, const HostField& part) const {
    const Index3 size = block_.extent();
    Offset n = component;
    for (int axis = 2; axis >= 0; --axis)
      n = n * size[axis] + (part.block.begin[axis] - block_.begin[axis]);
    for_cells(part.block, [&](const Index3& cell) {
      part(0, cell) = units_.empty() ? doubles_[n] : units_[component] * floats_[n];
      ++n;
    });
  }

 private:
  /// The largest value goes to the top of the range, so that the least does not underflow.
  void hold_floats(const HostField& field, int c) {
    double largest = 0;
    for_cells(block_,
              [&](const Index3& cell) { largest = std::max(largest, std::abs(field(c, cell))); });
    const double unit =
        units_.emplace_back(largest > 0 ? std::ldexp(1, std::ilogb(largest) - 126) : 1);
    for_cells(block_, [&](const Index3& cell) {
      floats_.push_back(static_cast<float>(field(c, cell) / unit));
    });
  }

  Box block_;
  std::vector<double> doubles_, units_;
  std::vector<float> floats_;
};

}  // namespace sharpwave
