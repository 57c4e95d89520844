// Linear maps from one rectangular mesh to another, one axis at a time.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "grid/host_field.hpp"

namespace sharpwave {

/// The source's indices along one axis, rising, and their weights, which sum to 1.
using AxisWeights = std::vector<std::pair<int, double>>;

/// Fills one component of a field, where cell i along an axis has weights(axis, i). It reads just
/// the window that it needs, a part at a time. Returns a point that it needed and that is not
/// finite, if there is one.
std::optional<Index3> apply_weights(const std::function<AxisWeights(int, int)>& weights,
                                    const std::function<std::vector<double>(const Box&)>& read,
                                    const HostField& field, int component);

}  // namespace sharpwave
