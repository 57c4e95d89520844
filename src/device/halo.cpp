#include "device/halo.hpp"

#include "kernels/launch/ghost_kernel.hpp"
#include "kernels/launch/launch.hpp"

namespace sharpwave {
namespace {

/// Lays out the cells next to each side as the neighbour's ghost kernel expects inflow values.
struct PackKernel {
  GhostPlan plan;
  Field field;
  Borrowed<double> values;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    const GhostSide& side = plan.side_of(n);
    const int column = static_cast<int>(n);
    Index3 cell = side.source_of(side.feet.cell(column), field.layout);
    for (int layer = 0; layer < field.layout.ghosts; ++layer) {
      for (int c = 0; c < side.values; ++c)
        values(side.value_index(layer, c, column)) = field(c, cell);
      cell[side.axis] += side.upper ? -1 : 1;
    }
  }
};

}  // namespace

Halo::Halo(GhostPlan& plan, const Neighbours& neighbours, const Layout& layout,
           const TestSwitches& switches)
    : is_staged_(device_is_host || !world::sends_from_device()) {
  for (int number = 0; number < max_sides; ++number) {
    if (neighbours[number] == no_neighbour || plan.sides[number].columns == 0) continue;
    GhostSide& side = plan_.sides[number] = plan.sides[number];
    plan.sides[number].columns = 0;
    side.kind = BoundaryKind::inflow;
    side.given = ~0U;
    side.values = layout.components;
    side.first_value = plan_.values_per_stage;
    plan_.values_per_stage = side.value_index(layout.ghosts, 0, 0);
  }
  outgoing_ = {"outgoing halo", plan_.values_per_stage, switches};
  incoming_ = {"incoming halo", plan_.values_per_stage, switches};

  for (int number = 0; number < max_sides; ++number) {
    const GhostSide& side = plan_.sides[number];
    if (side.columns == 0) continue;
    const auto in = [&](const Pinned<double>& buffer, int tag) {
      return world::Exchange::Message{
          (is_staged_ ? buffer.host.data() : buffer.device.data()) + side.first_value,
          side.value_index(layout.ghosts, 0, 0) - side.first_value, neighbours[number], tag};
    };
    // A message is tagged with the side that it leaves by, for two sides may face the same rank.
    sent_.push_back(in(outgoing_, number));
    received_.push_back(in(incoming_, side.upper ? number - 1 : number + 1));
  }
}

void Halo::start(const Field& field) {
  if (plan_.values_per_stage == 0) return;
  for_each("sharpwave::pack_halo", plan_.columns(), PackKernel{plan_, field, outgoing_.device});
  if (is_staged_) queue_copy(outgoing_.host, outgoing_.device);
  wait_for_device();  // also for the last halo to have left `incoming_`
  exchange_.start(sent_, received_);
}

void Halo::finish(const Field& field) {
  if (plan_.values_per_stage == 0) return;
  exchange_.finish();
  if (is_staged_) queue_copy(incoming_.device, incoming_.host);
  fill_ghosts_with("sharpwave::unpack_halo",
                   GhostKernel<NoPhysics>{{}, plan_, field, -1, incoming_.device, {}});
}

}  // namespace sharpwave
