#include "grid/weights.hpp"

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>

namespace sharpwave {

std::optional<Index3> apply_weights(const std::function<AxisWeights(int, int)>& weights,
                                    const std::function<std::vector<double>(const Box&)>& read,
                                    const HostField& field, int component) {
  std::array<std::vector<AxisWeights>, 3> along;
  Box needed{{INT_MAX, INT_MAX, INT_MAX}, {0, 0, 0}};
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = field.block.begin[axis]; i < field.block.end[axis]; ++i) {
      const AxisWeights& added = along[axis].emplace_back(weights(axis, i));
      needed.begin[axis] = std::min(needed.begin[axis], added.front().first);
      needed.end[axis] = std::max(needed.end[axis], added.back().first + 1);
    }
  }

  const std::vector<double> values = read(needed);
  const Index3 size = needed.extent();
  const auto value_at = [&](int i, int j, int k) {
    return values[(Offset{k - needed.begin[2]} * size[1] + j - needed.begin[1]) * size[0] + i -
                  needed.begin[0]];
  };
  std::optional<Index3> gap;
  for_cells(field.block, [&](const Index3& cell) {
    const Index3 local = field.local(cell);
    const AxisWeights& x = along[0][local[0]];
    const AxisWeights& y = along[1][local[1]];
    const AxisWeights& z = along[2][local[2]];
    // Departures from one of the values are summed, so that a constant stays one to the bit.
    const double base = value_at(x[0].first, y[0].first, z[0].first);
    double sum = 0;
    for (const auto& [k, z_weight] : z) {
      for (const auto& [j, y_weight] : y) {
        for (const auto& [i, x_weight] : x) {
          if (!gap && !std::isfinite(value_at(i, j, k))) gap = Index3{i, j, k};
          sum += z_weight * y_weight * x_weight * (value_at(i, j, k) - base);
        }
      }
    }
    field(component, cell) = base + sum;
  });
  return gap;
}

}  // namespace sharpwave
