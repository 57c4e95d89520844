#include "device/single_field.hpp"

#include "base/parallel.hpp"

namespace sharpwave {
namespace {

/// The memory of a field on the host: on a CPU, the field itself.
Mirror<double> floats_on_host(const Field& field) {
  if constexpr (Kokkos::SpaceAccessibility<Kokkos::HostSpace,
                                           Borrowed<double>::memory_space>::accessible) {
    return Mirror<double>(field.values.data(), field.values.size());
  } else {
    return zeros_on_host<double>("floats", field.values.size());
  }
}

/// Calls visit(component, first cell, count) on each row of a layout, ghost cells and all.
template <class Visit>
void for_whole_rows(const Layout& layout, const Visit& visit) {
  const Box rows{
      {-layout.ghosts, -layout.margin(1), -layout.margin(2)},
      {1 - layout.ghosts, layout.cells[1] + layout.margin(1), layout.cells[2] + layout.margin(2)}};
  const int count = layout.cells[0] + 2 * layout.ghosts;
  in_parallel(
      rows.extent().product(),
      [&](Offset begin, Offset end) {
        for_cells(rows, begin, end, [&](const Index3& first) {
          for (int c = 0; c < layout.components; ++c) visit(c, first, count);
        });
      },
      count);
}

}  // namespace

FloatUnits::FloatUnits(const std::vector<Unit>& units, const TestSwitches& switches)
    : units_("units", static_cast<Offset>(units.size()), switches) {
  std::ranges::copy(units, units_.host.data());
  units_.upload();
}

void FloatUnits::upload(const HostField& from, const Field& to) const {
  const Mirror<double> memory = floats_on_host(to);
  auto* floats = reinterpret_cast<float*>(memory.data());
  for_whole_rows(to.layout, [&](int c, const Index3& first, int count) {
    const Unit unit = units_.host(c);
    const double* values = from.values + from.layout.offset(c, first);
    float* row = floats + to.layout.offset(c, first);
    for (int i = 0; i < count; ++i) row[i] = unit.narrowed(values[i]);
  });
  copy_now(to.values, memory);
}

void FloatUnits::download(const Field& from, const HostField& to, const Box& left_out) const {
  const Mirror<double> memory = floats_on_host(from);
  copy_now(memory, from.values);
  const auto* floats = reinterpret_cast<const float*>(memory.data());
  for_whole_rows(from.layout, [&](int c, Index3 cell, int count) {
    const Unit unit = units_.host(c);
    double* values = to.values + to.layout.offset(c, cell);
    const float* row = floats + from.layout.offset(c, cell);
    for (int i = 0; i < count; ++i, ++cell[0]) {
      if (!left_out.contains(cell)) values[i] = unit.widened(row[i]);
    }
  });
}

}  // namespace sharpwave
