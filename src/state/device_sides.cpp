#include "state/device_sides.hpp"

#include "boundary/mirrored_source.hpp"
#include "boundary/side_rule.hpp"
#include "kernels/launch/ghost_kernel.hpp"

namespace sharpwave {
namespace {

struct NoteKernel {
  GhostPlan plan;
  Field q;
  SideField to;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    const GhostSide& side = plan.side_of(n);
    const Index3 foot = side.feet.cell(n);
    const Index3 place = SideField::place(side.axis, side.upper, foot);
    for (int v = 0; v < q.layout.components; ++v)
      to.of_axis[side.axis](v, place).set<double>(q(v, side.source_of(foot, q.layout)));
  }
};

struct ClearInflows {
  SideInflow* inflows;
  SHARPWAVE_INLINE void operator()(Offset n) const { inflows[n] = {}; }
};

/// Goes over the open columns of the sides, whose cells hold a density and then a momentum. It
/// finds the largest terms of a SideInflow, or once they are known its sums.
struct InflowKernel {
  GhostPlan plan;
  Field q;
  Borrowed<const double> values;
  SideFields kept;
  bool adds;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    const GhostSide& side = plan.side_of(n);
    const GhostColumn column(side, q.layout, static_cast<int>(n), values.data(), kept);
    const Index3 foot = side.feet.cell(n);
    if (column.kind != BoundaryKind::open || !q.layout.interior().contains(foot)) return;
    SideInflow& inflow = kept.inflows[side.number()];
    const double terms[] = {q(0, foot), column.inward() * q(1 + side.axis, foot)};
    for (int k = 0; k < 2; ++k) {
      if (terms[k] == 0 || !is_finite(terms[k])) continue;
      if (adds) {
        const double share = terms[k] / inflow.largest[k];
        Kokkos::atomic_add(&inflow.sums[k], static_cast<std::int64_t>(SideInflow::parts * share));
      } else {
        Kokkos::atomic_max(&inflow.largest[k], abs(terms[k]));
      }
    }
  }
};

bool has_bit(unsigned bits, int side) { return (bits >> side & 1U) != 0; }

GhostPlan only_sides(GhostPlan plan, unsigned sides) {
  for (int number = 0; number < max_sides; ++number) {
    if (!has_bit(sides, number)) plan.sides[number].columns = 0;
  }
  return plan;
}

}  // namespace

DeviceSides::DeviceSides(const Problem& problem, const Box& block, const Field& state,
                         const Unit* flux_units, unsigned forced,
                         const std::array<double, max_sides>& ending, const TestSwitches& switches)
    : problem_(problem),
      state_(state),
      flux_units_(flux_units),
      forced_(forced),
      ending_(ending),
      test_switches_(switches) {
  const Grid& grid = problem.grid;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (block.begin[axis] == 0) own_ |= 1U << 2 * axis;
    if (block.end[axis] == grid.cells[axis]) own_ |= 2U << 2 * axis;
    if (grid.cells[axis] < continued_cells) forced_ &= ~(3U << 2 * axis);
    if (((forced_ & own_) >> 2 * axis & 3U) == 0) continue;
    allocate(fields_.offsets, axis, state.layout.ghosts + 1, nullptr);
    allocate(fields_.held_shares, axis, 1, nullptr);
  }
  for (int side = 0; side < 2 * grid.dimension; ++side) {
    if (!is_own(side) || !ever_has_rule(problem, side, &SideRule::needs_first_state)) continue;
    remembered_ |= 1U << side;
    allocate(fields_.first_state, side / 2, 1, state.units);
  }
}

void DeviceSides::allocate(SideField& field, int axis, int layers, const Unit* units) {
  if (field.of_axis[axis].values.data() != nullptr) return;
  const Layout& whole = state_.layout;
  Index3 cells = whole.cells;
  cells[axis] = 2 * layers;
  const Layout layout(whole.dimension, cells, whole.components, corner_width, units != nullptr);
  field.of_axis[axis] = {memory_.emplace_back("side field", layout.size), layout, units};
}

void DeviceSides::set_boundaries(GhostPlan& plan, const Neighbours& neighbours,
                                 const Boundaries& boundaries) {
  is_balanced_ = false;
  limited_ = 0;
  for (int number = 0; number < 2 * state_.layout.dimension; ++number) {
    GhostSide& side = plan.sides[number];
    const bool is_forced =
        has_bit(forced_, number) && side.kind != BoundaryKind::periodic &&
        !(side.kind == BoundaryKind::wall && source_is_mirrored(problem_, number / 2));
    is_balanced_ = is_balanced_ || is_forced;
    side.is_balanced = is_forced && is_own(number);
    const auto has = [&](bool SideRule::*property) {
      return side.kind != BoundaryKind::periodic &&
             has_rule(problem_, boundaries[number], number, property);
    };
    side.is_anchored =
        has_bit(remembered_, number) && (side.is_balanced || problem_.model.rules.is_stratified);
    side.ending = ending_[number];
    side.fixes_flux = is_own(number) && has(&SideRule::fixes_flux) &&
                      (side.is_balanced || side.kind != BoundaryKind::wall);
    if (side.fixes_flux) allocate(fields_.fluxes, side.axis, 1, flux_units_);
    // In 1D the flow is its own mean.
    if (state_.layout.dimension > 1 && has(&SideRule::limits_inflow)) limited_ |= 1U << number;
    side.limits_inflow = has_bit(limited_ & own_, number);
    if (side.limits_inflow) allocate(fields_.step_state, side.axis, 1, state_.units);
  }
  plan_ = plan;
  if (limited_ != 0 && fields_.inflows == nullptr) {
    inflows_ = {"inflows", max_sides, test_switches_};
    fields_.inflows = inflows_.device.data();
  }

  Kokkos::fence();  // before the old fillers' buffers go
  for (auto& sharer : sharers_) sharer.reset();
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
    sharers_[axis].emplace(across, neighbours, layout, test_switches_);
  }
}

GhostPlan DeviceSides::plan_of_balance(bool is_first) const {
  unsigned sides = forced_ & own_;
  for (int number = 0; number < max_sides && !is_first; ++number)
    sides &= plan_.sides[number].is_balanced ? ~0U : ~(1U << number);
  return only_sides(plan_, sides);
}

void DeviceSides::note_state(const Field& q, bool is_first) const {
  static const std::string name = "sharpwave::note_sides";
  const auto note = [&](unsigned sides, const SideField& to) {
    const GhostPlan plan = only_sides(plan_, sides);
    if (sides != 0) for_each(name, plan.columns(), NoteKernel{plan, q, to});
  };
  note(is_first ? remembered_ : 0, fields_.first_state);
  note(limited_ & own_, fields_.step_state);
}

void DeviceSides::measure_inflow(const Field& q, const Borrowed<const double>& values) {
  static const std::string name = "sharpwave::inflow";
  if (limited_ == 0) return;
  const GhostPlan plan = only_sides(plan_, limited_ & own_);
  for_each(name, max_sides, ClearInflows{fields_.inflows});
  for (const bool adds : {false, true}) {
    for_each(name, plan.columns(), InflowKernel{plan, q, values, fields_, adds});
    if (world::size() == 1) continue;
    inflows_.download();
    for (int number = 0; number < max_sides; ++number) {
      if (!has_bit(limited_, number)) continue;
      SideInflow& inflow = inflows_.host(number);
      if (adds) {
        world::add_up(inflow.sums, 2);
      } else {
        for (double& largest : inflow.largest) largest = world::largest(largest);
      }
    }
    inflows_.upload();
  }
}

void DeviceSides::share_offsets() {
  static const std::string name = "sharpwave::share_offsets";
  for (int axis = 1; axis < 3; ++axis) {
    if (!sharers_[axis]) continue;
    const Field& field = fields_.offsets.of_axis[axis];
    sharers_[axis]->fill(field, [&](const GhostPlan& plan) {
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
