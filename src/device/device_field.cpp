#include "device/device_field.hpp"

#include "base/errors.hpp"
#include "base/memory.hpp"
#include "base/parallel.hpp"
#include "kernels/launch/launch.hpp"

namespace sharpwave {
namespace {

struct FirstTouch {
  Field field;
  Tiling tiling;

  SHARPWAVE_INLINE void operator()(const Team<NativeShape>& team) const {
    const int end = tiling.first_tile(team.number + 1, team.count);
    for (int n = tiling.first_tile(team.number, team.count); n < end; ++n) {
      Box rows = tiling.tile(n);
      const int width = rows.extent()[0];
      rows.end[0] = rows.begin[0] + 1;
      for (Offset row = 0; row < rows.extent().product(); ++row) {
        for (int c = 0; c < field.layout.components; ++c) {
          const Index3 first = rows.cell(row);
          for (int i = team.rank(); i < width; i += team.size()) {
            if (field.layout.is_single) {
              field.at<float>(c, first)[i] = 0;
            } else {
              field.at(c, first)[i] = 0;
            }
          }
        }
      }
    }
  }
};

}  // namespace

void fill_with_zeros(void* memory, std::size_t bytes) {
  constexpr Offset page = 4096;
  const auto size = static_cast<Offset>(bytes);
  prefer_large_pages(memory, bytes);
  in_parallel(divide_up(size, page), [&](Offset begin, Offset end) {
    auto* first = static_cast<char*>(memory);
    std::fill(first + begin * page, first + std::min(end * page, size), 0);
  });
}

Kokkos::View<double*> allocate_field(const std::string& name, const Layout& layout,
                                     const TestSwitches& switches, int count) {
  // Never empty, so that addresses can be formed in a material that has no fields.
  const Offset rows = layout.size / layout.pitch + 2;
  // Two fields of floats have room for one of doubles, whose rows are padded differently.
  const Offset doubles =
      rows * (layout.is_single ? layout.pitch / 2 + row_alignment : layout.pitch);
  Kokkos::View<double*> values;
  try {
    values = Kokkos::View<double*>(Kokkos::view_alloc(Kokkos::WithoutInitializing, name),
                                   count * doubles);
  } catch (const std::exception&) {
    throw ResourceError(device_is_host ? "this machine or job has too little memory for this grid"
                                       : "the GPU has too little memory for this grid");
  }
  if (device_is_host) prefer_large_pages(values.data(), values.size() * sizeof(double));
  if (switches.poison) {
    Kokkos::deep_copy(values, poison_value());
  } else if (!device_is_host) {  // with the padding, which is copied too
    Kokkos::deep_copy(values, 0.0);
  } else {
    const TeamPlan plan = plan_teams<NativeShape, 0, FirstTouch>(layout);
    for (int n = 0; n < count; ++n) {
      const Borrowed<double> part(values.data() + n * doubles, doubles);
      for_each_team<NativeShape, 0>("sharpwave::first_touch", plan.teams,
                                    FirstTouch{{part, layout}, plan.tiling});
    }
  }
  return values;
}

}  // namespace sharpwave
