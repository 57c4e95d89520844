// The ghost cells of shallow water at a side where some or all of the state is given.
#pragma once

#include "kernels/equations/water/channel.hpp"
#include "kernels/equations/water/water_side.hpp"
#include "kernels/grid/column.hpp"
#include "kernels/grid/field.hpp"

namespace sharpwave {

struct OpenWater {
  double gravity;
  const Field& q;
  const Field& material;
  const GhostColumn& column;

  SHARPWAVE_INLINE void fill() const {
    const int normal = 1 + column.side.axis;
    const int tangent = 2 - column.side.axis;
    const bool is_2d = q.layout.dimension == 2;
    const Index3 foot = column.inside(0);
    const bool differs = column.has(WaterSide::differs_by_layer);
    const double share = share_of_level();
    ChannelEnd end{gravity, {}};
    Stream stream{};
    for (int depth = 0; depth < column.length(); ++depth) {
      // A source's offsets lead to where the values are given, and from there to the ghost cell.
      const auto inside = [&](int v) {
        return column.at_side(q, v) + (differs ? column.offset(v, depth) : 0.0);
      };
      const auto beyond = [&](int v) { return differs ? 0.0 : column.offset(v, depth); };
      if (depth == 0 || differs) {
        end.inside = {max(inside(0), 0.0), column.inward() * inside(normal)};
        stream = at_side(end, depth, share);
      }
      const Index3 ghost = column.ghost(depth);
      const double h = deepened(end, stream, share * (bed(foot) - bed(ghost)) + beyond(0));
      q(0, ghost).set(h);
      q(normal, ghost).set(column.inward() * stream.q + (h > 0 ? beyond(normal) : 0.0));
      if (!is_2d) continue;
      // Where no water may enter, no momentum along the side must either.
      const bool is_shut = sets_discharge(column.given) && stream.q <= 0;
      const double carrier = is_shut ? min(h, end.inside.h) : h;
      const double drift = Stream{end.inside.h, inside(tangent)}.u();
      q(tangent, ghost).set(carrier * velocity_along(stream, depth, drift));
    }
    if (sets_discharge(column.given))  // the Riemann problem with the ghost cell would leak
      column.of(column.kept.fluxes, 0).set(column.inward() * stream.q);
  }

 private:
  SHARPWAVE_INLINE double bed(const Index3& cell) const { return material(0, cell); }

  /// Where the bed goes on sloping beyond the side, so does the water, as it does inside. This is
  /// 1 for a level surface, and 0 for a constant depth.
  SHARPWAVE_INLINE double share_of_level() const {
    const Index3 foot = column.inside(0);
    if (bed(column.ghost(0)) == bed(foot)) return 1;
    if (column.has(WaterSide::differs_by_layer))
      return column.has(WaterSide::depth_is_over_foot) ? 1 : 0;
    const Index3 next = column.inside(1);
    const double fall = bed(foot) - bed(next);
    if (fall == 0 || min(q(0, foot)[0], q(0, next)[0]) <= tiny) return 1;
    return max(-1.0, min((q(0, next) - q(0, foot)) / fall, 1.0));
  }

  /// A subcritical stream stays so, and any other keeps its depth.
  static SHARPWAVE_INLINE double deepened(const ChannelEnd& end, const Stream& stream, double by) {
    if (by == 0) return stream.h;
    const double spare = max(stream.h - end.critical_depth(stream.q), 0.0);
    return stream.h + max(-spare, min(by, 8 * spare));
  }

  /// Over the bed of the last cell.
  SHARPWAVE_INLINE double given_depth(int depth, double share) const {
    const double to_side = 0.5 * (bed(column.inside(0)) - bed(column.ghost(0)));
    const double datum = column.has(WaterSide::depth_is_over_foot) ? 1 : 0;
    return max(column.value(depth, WaterSide::depth) + (datum - share) * to_side, 0.0);
  }

  SHARPWAVE_INLINE Stream at_side(const ChannelEnd& end, int depth, double share) const {
    if (!column.has(WaterSide::inflow)) {
      if (!column.has(WaterSide::depth)) return end.inside;
      // Critical flow spends a third of its head on speed, and no inflow here spends more.
      const double level = given_depth(depth, share);
      return end.with_depth(level - min(column.excess_head() / gravity, level / 3));
    }
    const double inflow = column.value(depth, WaterSide::inflow);
    if (column.has(WaterSide::inflow_is_velocity)) return end.with_velocity(inflow);
    if (!column.has(WaterSide::depth)) return end.with_discharge(inflow);
    const double h = given_depth(depth, share);
    const Stream outside{h, h > 0 ? inflow : 0.0};
    return column.has(WaterSide::is_incident) ? end.with_incident(outside) : outside;
  }

  /// Water that leaves keeps its own, unless the whole state is given.
  SHARPWAVE_INLINE double velocity_along(const Stream& stream, int depth, double own) const {
    const bool is_whole = column.has(WaterSide::depth) && column.has(WaterSide::inflow);
    const bool is_imposed = stream.q > 0 || (is_whole && !column.has(WaterSide::is_incident));
    if (!column.has(WaterSide::along) || !is_imposed) return own;
    const double along = column.value(depth, WaterSide::along);
    if (column.has(WaterSide::along_is_velocity)) return along;
    return Stream{is_whole ? column.value(depth, WaterSide::depth) : stream.h, along}.u();
  }
};

}  // namespace sharpwave
