#include "grid/weights.hpp"

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>

#include "base/interrupt.hpp"

namespace sharpwave {
namespace {

/// So many of the source's values are read at a time, unless one cell needs more.
constexpr Offset max_values_at_once = Offset{1} << 22U;

struct WeightedSum {
  std::array<std::vector<AxisWeights>, 3> along;  // for the cells of the field's block
  const std::function<std::vector<double>(const Box&)>& read;
  const HostField& field;
  int component;

  const AxisWeights& weights(int axis, int i) const {
    return along[axis][i - field.block.begin[axis]];
  }

  Box needed_by(const Box& cells) const {
    Box needed{{INT_MAX, INT_MAX, INT_MAX}, {0, 0, 0}};
    for (int axis = 0; axis < 3; ++axis) {
      for (int i = cells.begin[axis]; i < cells.end[axis]; ++i) {
        needed.begin[axis] = std::min(needed.begin[axis], weights(axis, i).front().first);
        needed.end[axis] = std::max(needed.end[axis], weights(axis, i).back().first + 1);
      }
    }
    return needed;
  }

  std::optional<Index3> fill_at_once(const Box& cells, const Box& needed) const {
    const std::vector<double> values = read(needed);
    const Index3 size = needed.extent();
    const auto value_at = [&](int i, int j, int k) {
      return values[(Offset{k - needed.begin[2]} * size[1] + j - needed.begin[1]) * size[0] + i -
                    needed.begin[0]];
    };
    std::optional<Index3> gap;
    for_cells(cells, [&](const Index3& cell) {
      const AxisWeights& x = weights(0, cell[0]);
      const AxisWeights& y = weights(1, cell[1]);
      const AxisWeights& z = weights(2, cell[2]);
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

  /// Halves the cells, along the slowest axis first, until their window is small.
  std::optional<Index3> fill(const Box& cells) const {
    const Box needed = needed_by(cells);
    for (int axis = 2; axis >= 0 && needed.extent().product() > max_values_at_once; --axis) {
      if (cells.extent()[axis] == 1) continue;
      stop_if_interrupted();
      Box lower = cells;
      Box upper = cells;
      lower.end[axis] = upper.begin[axis] = cells.begin[axis] + cells.extent()[axis] / 2;
      const auto gap = fill(lower);
      return gap ? gap : fill(upper);
    }
    return fill_at_once(cells, needed);
  }
};

}  // namespace

std::optional<Index3> apply_weights(const std::function<AxisWeights(int, int)>& weights,
                                    const std::function<std::vector<double>(const Box&)>& read,
                                    const HostField& field, int component) {
  WeightedSum sum{{}, read, field, component};
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = field.block.begin[axis]; i < field.block.end[axis]; ++i)
      sum.along[axis].push_back(weights(axis, i));
  }
  return sum.fill(field.block);
}

}  // namespace sharpwave
