#include "device/held_field.hpp"

#include "base/errors.hpp"
#include "base/memory.hpp"
#include "device/device_field.hpp"

namespace sharpwave {
namespace {

std::shared_ptr<double> allocate_pinned(std::size_t count) {
  using Pinned = Mirror<double, PinnedSpace>;
  try {
    const auto view = std::make_shared<Pinned>(
        Kokkos::view_alloc(Kokkos::WithoutInitializing, "held field"), count);
    prefer_large_pages(view->data(), count * sizeof(double));
    return {view, view->data()};
  } catch (const std::exception&) {
    throw ResourceError("there is too little memory for a copy of the state");
  }
}

}  // namespace

void HeldField::take(const Field& field, int components, const Box& block) {
  if (!memory_) memory_ = allocate_pinned(field.values.size());
  stored_ = {memory_.get(), field.layout, block};
  stored_.layout.components = components;
  if (field.layout.is_single) {
    units_.resize(components);
    queue_copy(Mirror<Unit>(units_.data(), units_.size()),
               Borrowed<const Unit>(field.units, units_.size()));
  }
  copy_now(Mirror<double, PinnedSpace>(memory_.get(), field.values.size()), field.values);
}

void HeldField::copy_to(int component, const HostField& to, int to_component) const {
  Box rows = to.block;
  const int length = rows.extent()[0];
  rows.end[0] = rows.begin[0] + 1;
  const auto* floats = reinterpret_cast<const float*>(stored_.values);
  for_cells(rows, [&](const Index3& first) {
    const Offset at = stored_.layout.offset(component, stored_.local(first));
    double* row = &to(to_component, first);
    if (stored_.layout.is_single) {
      const Unit unit = units_[component];
      for (int i = 0; i < length; ++i) row[i] = unit.widened(floats[at + i]);
    } else {
      std::copy_n(stored_.values + at, length, row);
    }
  });
}

HostField HeldField::as_doubles(std::optional<OwnedField>& room) const {
  const Layout& layout = stored_.layout;
  if (!layout.is_single) return stored_;
  room.emplace(Layout(layout.dimension, layout.cells, layout.components, 0), stored_.block);
  for (int c = 0; c < layout.components; ++c) copy_to(c, *room, c);
  return static_cast<const HostField&>(*room);
}

}  // namespace sharpwave
