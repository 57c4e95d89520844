#include "grid/samples.hpp"

#include <fmt/format.h>

#include <memory>

#include "base/text.hpp"
#include "grid/host_field.hpp"

namespace sharpwave {

std::string Samples::describe(const Index3& sample) const {
  Names position;
  for (const int axis : axes) {
    const int slot = axis % time_axis;
    position.push_back(
        fmt::format("{} = {:.10g}", data_axis_names[axis], positions[slot][sample[slot]]));
  }
  return join(position) + place(sample);
}

Box Samples::whole() const {
  Box box{{0, 0, 0}, {1, 1, 1}};
  for (int axis = 0; axis < 3; ++axis) box.end[axis] = static_cast<int>(positions[axis].size());
  return box;
}

void Samples::hold(std::vector<double> values) {
  const auto held = std::make_shared<std::vector<double>>(std::move(values));
  read = [held, size = whole().end](const Box& box) {
    std::vector<double> part;
    part.reserve(box.extent().product());
    for_cells(box, [&](const Index3& at) {
      part.push_back((*held)[at[0] + size[0] * (at[1] + Offset{size[1]} * at[2])]);
    });
    return part;
  };
}

void refuse_gap(const DataFile& file, const Samples& samples, const Index3& gap) {
  file.refuse(fmt::format(
      "has no data at {}, where the problem needs them. Say what stands in with fill = NUMBER{}; "
      "or if a value such as -9999 is real, say nodata = nan",
      samples.describe(gap), samples.axes.size() == 1 ? " or \"linear\"" : ""));
}

}  // namespace sharpwave
