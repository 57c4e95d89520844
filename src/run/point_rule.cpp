#include "run/point_rule.hpp"

#include <algorithm>

#include "grid/host_field.hpp"

namespace sharpwave {
namespace {

/// The weight of each of `count` cells in the value at x, where the cells' faces are at 0, 1, ...
/// It is the derivative of the polynomial through the running sum of the averages.
std::vector<double> point_weights(int count, double x) {
  std::vector<long double> sums(count);
  for (int face = 1; face <= count; ++face) {
    long double lagrange = 1;
    long double derivative = 0;
    for (int other = 0; other <= count; ++other) {
      if (other == face) continue;
      const long double distance = static_cast<long double>(x) - other;
      derivative = (derivative * distance + lagrange) / (face - other);
      lagrange = lagrange * distance / (face - other);
    }
    for (int cell = 0; cell < face; ++cell) sums[cell] += derivative;
  }
  return {sums.begin(), sums.end()};
}

}  // namespace

Box grow_stencil(int dimension, int width,
                 const std::function<bool(const Index3&, int, int)>& belongs) {
  Box box{{0, 0, 0}, {1, 1, 1}};
  for (int round = 1; round < width; ++round) {
    for (int axis = 0; axis < dimension; ++axis) {
      for (const int side : {-1, 1}) {
        if (box.extent()[axis] == width) continue;
        Box layer = box;
        layer.begin[axis] = side < 0 ? box.begin[axis] - 1 : box.end[axis];
        layer.end[axis] = layer.begin[axis] + 1;
        bool all_belong = true;
        for_cells(layer,
                  [&](const Index3& c) { all_belong = all_belong && belongs(c, axis, side); });
        if (all_belong) (side < 0 ? box.begin : box.end)[axis] += side;
      }
    }
  }
  return box;
}

PointRule::PointRule(int dimension, const Box& box, const Point& offset)
    : dimension_(dimension), box_(box) {
  for (int axis = 0; axis < dimension; ++axis)
    weights_[axis] = point_weights(box.extent()[axis], offset[axis] + 0.5 - box.begin[axis]);
}

double PointRule::value(std::vector<double>& averages) const {
  std::size_t lines = averages.size();
  for (int axis = 0; axis < dimension_; ++axis) {
    const std::vector<double>& weights = weights_[axis];
    const subcell::Reach ends = reach(axis);
    lines /= weights.size();
    for (std::size_t line = 0; line < lines; ++line) {
      const double* own = &averages[line * weights.size() + ends.below];
      double excess = 0;
      for (int k = -ends.below; k <= ends.above; ++k)
        excess += weights[k + ends.below] * (own[k] - *own);
      averages[line] =
          subcell::limited(*own + excess, subcell::five_of([&](int k) { return own[k]; }, ends));
    }
  }
  return averages[0];
}

void PointRule::add_roughness(const std::vector<double>& averages,
                              subcell::Roughness& roughness) const {
  // A point value, unlike a mean, overshoots at the foot of a front too.
  const auto add = [&](const subcell::Five& q) {
    roughness.add(q);
    roughness.third_difference =
        std::max({roughness.third_difference,
                  subcell::abruptness(q.left - q.far_left, q.own - q.left, q.right - q.own),
                  subcell::abruptness(q.own - q.left, q.right - q.own, q.far_right - q.right)});
  };
  for (int axis = 0; axis < dimension_; ++axis) {
    const auto along = [&](int k) {
      Index3 cell{0, 0, 0};
      cell[axis] = k;
      return averages[place_in(box_, cell)];
    };
    add(subcell::five_of(along, reach(axis)));
    // At the end of a line, the continuation hides a jump among the further cells.
    const subcell::Reach ends = reach(axis);
    if (ends.below + ends.above < 4 || std::min(ends.below, ends.above) >= 2) continue;
    const int middle = ends.below < 2 ? 2 - ends.below : ends.above - 2;
    add(subcell::five_of([&](int k) { return along(middle + k); }, {2, 2}));
  }
}

}  // namespace sharpwave
