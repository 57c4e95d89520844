#include "observers/speed_watch.hpp"

#include <algorithm>

#include "fields/speed_check.hpp"
#include "state/device_scan.hpp"

namespace sharpwave {
namespace {

/// The host tries so many in about the time of a GPU's step on a small grid.
constexpr Offset largest_sample = 256;

}  // namespace

SpeedWatch::SpeedWatch(const Problem& problem, const Box& block, const TestSwitches& switches)
    : problem_(problem),
      block_(block),
      variables_(problem.model.num_variables()),
      materials_(static_cast<int>(problem.material_names.size())),
      sample_size_(std::min(std::min(affordable_cells(variables_), block.extent().product()) / 50,
                            largest_sample)),
      of_state_(2 * (variables_ + materials_) + sample_size_, variables_, 1, switches),
      of_material_(2 * (variables_ + materials_) + sample_size_, materials_, 1, switches) {}

std::optional<std::string> SpeedWatch::look(const Field& q, const Field& material, Offset number) {
  std::vector<Index3> cells;
  for (int c = 0; c < variables_ + materials_; ++c) {
    const Range range = c < variables_ ? range_of(q, c) : range_of(material, c - variables_);
    cells.insert(cells.end(), {range.least_at, range.most_at});
  }
  add_spread_cells(q.layout.interior(), number * sample_size_, sample_size_, cells);

  const auto values_of = [&](GaugeCells& probe, const Field& field) {
    probe.aim(cells, field.layout);
    probe.sample(field);
    return probe.drain();
  };
  const std::vector<double> states = values_of(of_state_, q);
  const std::vector<double> media = values_of(of_material_, material);
  for (Index3& cell : cells) {
    for (int axis = 0; axis < 3; ++axis) cell[axis] += block_.begin[axis];
  }
  return first_exceeded_speeds(problem_, cells, [&](std::size_t n, double* state, double* medium) {
    std::copy_n(states.data() + n * variables_, variables_, state);
    std::copy_n(media.data() + n * materials_, materials_, medium);
  });
}

}  // namespace sharpwave
