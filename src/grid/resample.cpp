#include "grid/resample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace sharpwave {
namespace {

/// Positions that agree to this fraction of the spacing are the same: files round their digits.
constexpr double slack = 1e-6;

void check_cover(const Samples& samples, const Grid& grid, int axis, const DataFile& file) {
  const std::vector<double>& at = samples.positions[axis];
  const std::size_t last = at.size() - 1;
  const auto is_covered = [&](double overhang, double spacing) {
    const double margin = 1e-3 * std::min(spacing, grid.spacing(axis));
    if (samples.are_cells) return overhang <= 0.5 * spacing + margin;
    // Points reach no further, unless they are evidently the centres of cells.
    return overhang <= 0.5 * std::min(spacing, grid.spacing(axis)) + margin ||
           std::abs(overhang - 0.5 * spacing) <= margin;
  };
  const double below = last > 0 ? at[1] - at[0] : grid.spacing(axis);
  const double above = last > 0 ? at[last] - at[last - 1] : grid.spacing(axis);
  if (!is_covered(at[0] - grid.lower[axis], below) ||
      !is_covered(grid.upper[axis] - at[last], above)) {
    const double half = samples.are_cells ? 0.5 : 0;
    file.refuse(
        fmt::format("does not cover the grid: its {} runs from {:.10g} to {:.10g}, and the grid's "
                    "from {} to {}{}",
                    axis_names[axis], at[0] - half * below, at[last] + half * above,
                    grid.lower[axis], grid.upper[axis], samples.hint_on_positions));
  }
}

bool is_uneven(const std::vector<double>& at, int first, int last) {
  const double mean = (at[last] - at[first]) / (last - first);
  for (int i = first; i < last; ++i) {
    if (std::abs(at[i + 1] - at[i] - mean) > 0.1 * mean) return true;
  }
  return false;
}

/// For the mean of the interpolant of these samples, over as much of a cell as they cover.
AxisWeights integral_weights(const std::vector<double>& at, int first, int last, double lower,
                             double width) {
  const double from = std::max(lower, at[first]);
  const double to = std::min(lower + width, at[last]);
  std::map<int, double> weights;
  for (int i = first; i < last; ++i) {
    const double a = std::max(from, at[i]);
    const double b = std::min(to, at[i + 1]);
    if (b <= a) continue;
    const double share = (0.5 * (a + b) - at[i]) / (at[i + 1] - at[i]);
    weights[i] += (1 - share) * (b - a) / (to - from);
    weights[i + 1] += share * (b - a) / (to - from);
  }
  return {weights.begin(), weights.end()};
}

}  // namespace

AxisWeights weights_of(const std::vector<double>& at, double lower, double width, Resampling how) {
  if (at.size() == 1) return {{0, 1.0}};
  const auto count_below = [&](double x) {
    return static_cast<int>(std::ranges::lower_bound(at, x) - at.begin());
  };
  const double start = lower - slack * width;
  const int begin = count_below(start);
  const int end = count_below(start + width);
  const int points = how == Resampling::center ? 1 : std::max(1, end - begin);
  if (how == Resampling::layers && points > 1) {
    const int first = std::max(begin - 1, 0);
    const int last = std::min(end, static_cast<int>(at.size()) - 1);
    if (at[last] > lower && is_uneven(at, first, last))
      return integral_weights(at, first, last, lower, width);
  }
  std::map<int, double> weights;
  for (int n = 0; n < points; ++n) {
    const double x = lower + (n + 0.5) * width / points;
    const int i = std::clamp(count_below(x) - 1, 0, static_cast<int>(at.size()) - 2);
    double share = (x - at[i]) / (at[i + 1] - at[i]);
    if (std::abs(share - std::round(share)) < slack * std::min(1.0, width / (at[i + 1] - at[i])))
      share = std::round(share);
    if (share != 1) weights[i] += (1 - share) / points;
    if (share != 0) weights[i + 1] += share / points;
  }
  return {weights.begin(), weights.end()};
}

void resample(const DataFile& file, const Samples& samples, const Grid& grid, Resampling how,
              const HostField& field, int component) {
  for (const int axis : samples.axes) check_cover(samples, grid, axis, file);
  const auto weights = [&](int axis, int i) {
    return weights_of(samples.positions[axis], grid.position(axis, i), grid.spacing(axis), how);
  };
  if (const auto gap = apply_weights(weights, samples.read, field, component))
    refuse_gap(file, samples, *gap);
}

void resample(const DataFile& file, const Grid& grid, Resampling how, const HostField& field,
              int component) {
  blaming(file, [&] { resample(file, file.open(file, grid), grid, how, field, component); });
}

}  // namespace sharpwave
