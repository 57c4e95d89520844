#include "grid/samples.hpp"

#include <fmt/format.h>

#include <memory>

#include "base/text.hpp"
#include "grid/host_field.hpp"

namespace sharpwave {

std::string Samples::describe(const Index3& sample, const Grid& grid) const {
  Names position;
  for (int axis = 0; axis < grid.dimension; ++axis)
    position.push_back(
        fmt::format("{} = {:.10g}", axis_names[axis], positions[axis][sample[axis]]));
  return join(position) + place(sample);
}

void Samples::hold(std::vector<double> values) {
  const auto held = std::make_shared<std::vector<double>>(std::move(values));
  read = [held, row = static_cast<Offset>(positions[0].size())](const Box& box) {
    std::vector<double> part;
    part.reserve(box.extent().product());
    for_cells(box, [&](const Index3& at) { part.push_back((*held)[at[0] + row * at[1]]); });
    return part;
  };
}

}  // namespace sharpwave
