#include "state/quiet_map.hpp"

#include <algorithm>

namespace sharpwave {
namespace {

/// With few patches, waking other threads would take longer than the loop.
template <class Body>
void for_rows(Offset rows, Offset patches, const Body& body) {
  if (patches < 16384) {
    for (Offset row = 0; row < rows; ++row) body(row);
  } else {
    using Host = Kokkos::DefaultHostExecutionSpace;
    Kokkos::parallel_for("sharpwave::quiet_map",
                         Kokkos::RangePolicy<Host, Kokkos::IndexType<Offset>>(0, rows), body);
  }
}

}  // namespace

QuietMap::QuietMap(const Layout& layout, const Integrator& integrator, bool splits_dimensions)
    : layout_(layout),
      // The old state goes into the register of the last stage, and must have been overwritten.
      stages_to_sleep_(static_cast<int>(integrator.size()) *
                       (integrator.back().to == integrator.front().to ? 1 : 2)),
      splits_dimensions_(splits_dimensions) {
  // A patch is whole packs wide, and no stencil reaches beyond the next.
  patches_.shift = {layout.dimension == 1 ? 6 : (layout.is_single ? 4 : 3), 3, 3};
  for (int axis = 0; axis < 3; ++axis)
    patches_.count[axis] = std::max(layout.cells[axis] >> patches_.shift[axis], 1);
  const Offset count = patches_.count.product();
  settled_.resize(count);
  last_change_.resize(count);
  is_awake_.resize(count, 1);
  is_forced_.resize(count);
  rates_.resize(count * (splits_dimensions ? integrator.size() : 1));
  rows_.resize(count / patches_.count[0]);
}

void QuietMap::set_boundaries(const GhostPlan& plan, const Neighbours& neighbours) {
  for (int number = 0; number < 2 * layout_.dimension; ++number) {
    const GhostSide& side = plan.sides[number];
    is_live_[number] = side.values > 0 || neighbours[number] != no_neighbour;
    wraps_[number / 2] = side.kind == BoundaryKind::periodic;
  }
  wake_all();
}

void QuietMap::note_top_speed(double speed) {
  if (speed <= 2 * top_speed_ && top_speed_ <= 2 * speed) return;
  top_speed_ = speed;
  wake_all();
}

int QuietMap::extent(int axis, int place) const {
  const int shift = patches_.shift[axis];
  return place + 1 < patches_.count[axis] ? 1 << shift : layout_.cells[axis] - (place << shift);
}

int QuietMap::beside(int axis, int place, int towards) const {
  const int count = patches_.count[axis];
  const int next = place + towards;
  if (next >= 0 && next < count) return next;
  return wraps_[axis] ? (next + count) % count : place;
}

bool QuietMap::is_at_live_side(int axis, int place) const {
  return (place == 0 && is_live_[2 * axis]) ||
         (place + 1 == patches_.count[axis] && is_live_[2 * axis + 1]);
}

void QuietMap::note_changes(Offset row) {
  const Index3& count = patches_.count;
  const int section =
      extent(1, static_cast<int>(row % count[1])) * extent(2, static_cast<int>(row / count[1]));
  for (int i = 0; i < count[0]; ++i) {
    const Offset patch = row * count[0] + i;
    if (is_forced_[patch] != 0 ||
        (is_awake_[patch] != 0 && settled_[patch] != section * extent(0, i)))
      last_change_[patch] = stage_;
    settled_[patch] = 0;
  }
}

QuietMap::Row QuietMap::plan_row(Offset row, Report::Word* rates) {
  const Index3& count = patches_.count;
  const int j = static_cast<int>(row % count[1]);
  const int k = static_cast<int>(row / count[1]);
  const Offset long_ago = stage_ - stages_to_sleep_;
  const Offset* around[9];
  int rows = 0;
  for (int dk = count[2] > 1 ? -1 : 1; dk <= 1; ++dk) {
    for (int dj = count[1] > 1 ? -1 : 1; dj <= 1; ++dj)
      around[rows++] = &last_change_[patches_.index({0, beside(1, j, dj), beside(2, k, dk)})];
  }
  const auto has_changed = [&](int i) {
    return std::any_of(around, around + rows, [&](const Offset* at) { return at[i] > long_ago; });
  };

  const bool is_all_awake = woken_ > long_ago || is_at_live_side(1, j) || is_at_live_side(2, k);
  Row result{0, 0};
  bool behind = has_changed(beside(0, 0, -1));
  bool here = has_changed(0);
  for (int i = 0; i < count[0]; ++i) {
    const Offset patch = row * count[0] + i;
    const bool ahead = has_changed(beside(0, i, 1));
    const bool is_awake = is_all_awake || behind || here || ahead || is_at_live_side(0, i);
    is_awake_[patch] = is_awake ? 1 : 0;
    if (is_awake) {
      result.awake_cells += extent(0, i);
      rates[patch] = 0;
    }
    result.sleeping_rate = std::max(result.sleeping_rate, rates[patch]);
    behind = here;
    here = ahead;
  }
  result.awake_cells *= Offset{extent(1, j)} * extent(2, k);
  return result;
}

Activity QuietMap::plan(int number) {
  const auto rows = static_cast<Offset>(rows_.size());
  const Offset count = patches_.count.product();
  Report::Word* rates = &rates_[splits_dimensions_ ? number * count : 0];
  for_rows(rows, count, [this](Offset row) { note_changes(row); });
  for_rows(rows, count, [this, rates](Offset row) { rows_[row] = plan_row(row, rates); });
  ++stage_;

  awake_cells_ = 0;
  sleeping_rate_ = 0;
  for (const Row& row : rows_) {
    awake_cells_ += row.awake_cells;
    sleeping_rate_ = std::max(sleeping_rate_, row.sleeping_rate);
  }
  return {patches_.shift,   patches_.count, settled_.data(),
          is_awake_.data(), rates,          awake_cells_ < layout_.cells.product()};
}

}  // namespace sharpwave
