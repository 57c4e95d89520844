#include "state/device_sides.hpp"

#include "kernels/launch/ghost_kernel.hpp"

namespace sharpwave {
namespace {

bool has_wall(const Boundary& boundary) {
  return boundary.kind == BoundaryKind::wall || std::ranges::any_of(boundary.pieces, has_wall);
}

}  // namespace

DeviceSides::DeviceSides(const Grid& grid, const Box& block, const Field& state,
                         const Unit* flux_units, unsigned forced, const TestSwitches& switches)
    : state_(state), flux_units_(flux_units), forced_(forced), test_switches_(switches) {
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (block.begin[axis] == 0) own_ |= 1U << 2 * axis;
    if (block.end[axis] == grid.cells[axis]) own_ |= 2U << 2 * axis;
    if (grid.cells[axis] < continued_cells) forced_ &= ~(3U << 2 * axis);
    if (((forced_ & own_) >> 2 * axis & 3U) == 0) continue;
    allocate(fields_.offsets, axis, state.layout.ghosts + 1, nullptr);
    allocate(fields_.held_shares, axis, 1, nullptr);
  }
}

void DeviceSides::allocate(SideField& field, int axis, int layers, const Unit* units) {
  if (field.of_axis[axis].values.data() != nullptr) return;
  const Layout& whole = state_.layout;
  Index3 cells = whole.cells;
  cells[axis] = 2 * layers;
  const Layout layout(whole.dimension, cells, whole.components, corner_width, units != nullptr);
  field.of_axis[axis] = {memory_.emplace_back("side field", layout.size), layout,
                         units};
}

void DeviceSides::set_boundaries(GhostPlan& plan, const Neighbours& neighbours,
                                 const Boundaries& boundaries) {
  is_balanced_ = false;
  for (int number = 0; number < 2 * state_.layout.dimension; ++number) {
    GhostSide& side = plan.sides[number];
    const bool is_forced = (forced_ >> number & 1U) != 0 && side.kind != BoundaryKind::periodic;
    is_balanced_ = is_balanced_ || is_forced;
    side.is_balanced = is_forced && is_own(number);
    side.fixes_flux = side.fixes_flux || (side.is_balanced && has_wall(boundaries[number]));
    if (side.fixes_flux) allocate(fields_.fluxes, side.axis, 1, flux_units_);
  }
  plan_ = plan;

  Kokkos::fence();  // before the old fillers' buffers go
  sharers_.clear();
  for (int axis = 1; axis < state_.layout.dimension && plan.sides[0].has_corners; ++axis) {
    if (!plan.sides[2 * axis].is_balanced && !plan.sides[2 * axis + 1].is_balanced) continue;
    const Layout& layout = fields_.offsets.of_axis[axis].layout;
    GhostPlan across;
    for (int number = 0; number < 2 * axis; ++number) {
      GhostSide& side = across.sides[number];
      const bool wraps = plan.sides[number].kind == BoundaryKind::periodic;
      side.kind = wraps ? BoundaryKind::periodic : BoundaryKind::extrapolate;
      side.axis = number / 2;
      side.upper = number % 2 == 1;
      side.has_corners = true;
      side.feet = feet_of_side(layout, side.axis, side.upper, true);
      side.columns = static_cast<int>(side.feet.extent().product());
    }
    sharers_.emplace_back(std::piecewise_construct, std::tuple(axis),
                          std::tie(across, neighbours, layout, test_switches_));
  }
}

GhostPlan DeviceSides::plan_of_balance(bool is_first) const {
  GhostPlan plan = plan_;
  for (int number = 0; number < max_sides; ++number) {
    const bool is_surveyed = is_first && (forced_ >> number & 1U) != 0 && is_own(number);
    if (!plan.sides[number].is_balanced && !is_surveyed) plan.sides[number].columns = 0;
  }
  return plan;
}

void DeviceSides::share_offsets() {
  static const std::string name = "sharpwave::share_offsets";
  for (auto& [axis, filler] : sharers_) {
    const Field& field = fields_.offsets.of_axis[axis];
    filler.fill(field, [&](const GhostPlan& plan) {
      fill_ghosts_with(name, GhostKernel<NoPhysics>{{}, plan, field, -1, {}, {}});
    });
  }
}

void DeviceSides::copy_notes(const DeviceSides& other) {
  for (const auto notes : {&SideFields::held_shares, &SideFields::first_state}) {
    for (int axis = 0; axis < 3; ++axis) {
      const auto& from = (other.fields_.*notes).of_axis[axis].values;
      const auto& to = (fields_.*notes).of_axis[axis].values;
      if (from.size() == to.size()) Kokkos::deep_copy(to, from);
    }
  }
}

}  // namespace sharpwave
