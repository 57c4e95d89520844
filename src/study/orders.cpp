#include "study/orders.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <vector>

namespace sharpwave {
namespace {

/// The p for which errors C (h^p - h_reference^p) are in this ratio.
double order_allowing_for_reference(double ratio, const Refinement& r) {
  const auto ratio_at = [&](double p) {
    return std::pow(r.ratio, p) * (1 - std::pow(r.coarse_share, p)) /
           (1 - std::pow(r.fine_share, p));
  };
  double low = -41;  // off centre, so that no midpoint is exactly zero
  double high = 60;
  for (int halving = 0; halving < 50; ++halving)
    (ratio_at(0.5 * (low + high)) < ratio ? low : high) = 0.5 * (low + high);
  return 0.5 * (low + high);
}

}  // namespace

Refinement refinement_between(const ComparedGrid& coarse, const ComparedGrid& fine) {
  const auto factor = [](const Grid& from, const Grid& to, int axis) {
    return static_cast<double>(to.cells[axis]) / from.cells[axis];
  };
  std::vector<int> axes;
  for (int axis = 0; axis < coarse.grid.dimension; ++axis) {
    if (factor(coarse.grid, fine.grid, axis) > 1) axes.push_back(axis);
  }
  Refinement result;
  result.has_all_axes = std::ssize(axes) == coarse.grid.dimension;
  // The geometric mean over those axes, and whether an order would be off by over 5% along one.
  const auto mean_factor = [&](const Grid& from, const Grid& to) {
    double sum = 0;
    for (const int axis : axes) sum += std::log(factor(from, to, axis));
    const double mean = sum / static_cast<double>(axes.size());
    bool is_even = true;
    for (const int axis : axes)
      is_even = is_even && std::abs(std::log(factor(from, to, axis)) - mean) <= 0.05 * mean;
    return std::pair{std::exp(mean), is_even};
  };
  std::tie(result.ratio, result.is_even) = mean_factor(coarse.grid, fine.grid);
  if (!coarse.reference || !fine.reference) return result;

  result.coarse_share = 1 / mean_factor(coarse.grid, *coarse.reference).first;
  result.fine_share = 1 / mean_factor(fine.grid, *fine.reference).first;
  // Successive grids must all be refined alike, or their differences are of different things.
  if (coarse.reference->cells.product() != fine.reference->cells.product()) {
    result.is_even = result.is_even && mean_factor(fine.grid, *fine.reference).second;
    for (int axis = 0; axis < coarse.grid.dimension; ++axis) {
      if ((factor(coarse.grid, fine.grid, axis) > 1) !=
          (factor(fine.grid, *fine.reference, axis) > 1))
        result.is_even = false;
    }
  }
  return result;
}

ObservedOrder order_of_errors(double coarse_error, double fine_error, const Refinement& refinement,
                              bool is_same_scheme) {
  if (coarse_error == 0 || fine_error == 0) return {std::nullopt, order_notes::no_error};
  if (!std::isfinite(coarse_error / fine_error)) return {};
  if (!refinement.is_even) return {std::nullopt, order_notes::uneven_axes};
  if (refinement.fine_share >= 1) return {std::nullopt, order_notes::reference, 1};

  const double plain = std::log(coarse_error / fine_error) / std::log(refinement.ratio);
  ObservedOrder order{plain, ""};
  if (refinement.fine_share > 0) {
    const double allowed = order_allowing_for_reference(coarse_error / fine_error, refinement);
    const double share =
        std::pow(std::max(refinement.coarse_share, refinement.fine_share), allowed);
    // The allowance is only a model, and may not make up much of the result.
    if (std::abs(allowed - plain) > 0.15 && (share > 0.6 || !is_same_scheme))
      return {std::nullopt, order_notes::reference, share};
    if (is_same_scheme) order = {allowed, "", share};
  }
  if (!refinement.has_all_axes) order.note = order_notes::some_axes;
  if (*order.value < 0.1) order.note = order_notes::not_falling;
  return order;
}

}  // namespace sharpwave
