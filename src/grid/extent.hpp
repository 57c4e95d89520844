// The least and the greatest value over the whole grid. All ranks call these.
#pragma once

#include <algorithm>
#include <cmath>

#include "base/world.hpp"
#include "grid/host_field.hpp"

namespace sharpwave {

struct Extent {
  double least, most;

  double size() const { return std::max(std::abs(least), std::abs(most)); }
  /// Of positive values, on a logarithmic scale.
  double middle() const { return std::sqrt(least) * std::sqrt(most); }
};

inline Extent of_all_ranks(const Extent& own) {
  return {-world::largest(-own.least), world::largest(own.most)};
}

template <class Value>
Extent extent_of(const Box& block, const Value& value) {
  Extent own{HUGE_VAL, -HUGE_VAL};
  for_cells(block, [&](const Index3& cell) {
    const double here = value(cell);
    own = {std::min(own.least, here), std::max(own.most, here)};
  });
  return of_all_ranks(own);
}

Extent extent_of(const HostField& field, int component);

}  // namespace sharpwave
