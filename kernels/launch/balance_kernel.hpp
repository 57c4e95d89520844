// Finds what a source adds to the ghost cells, so that they continue its balance with the flux.
#pragma once

#include "kernels/grid/column.hpp"
#include "kernels/launch/balance_job.hpp"
#include "kernels/launch/launch.hpp"
#include "kernels/methods/continuation.hpp"

namespace sharpwave {

/// One column, with its variables rotated to the side's normal.
template <class Eq>
struct ColumnBalance {
  static constexpr int size = num_face_variables<Eq>;
  using V = Vec<double, size>;
  using Side = FaceState<Eq, double>;
  using Sources = Vec<V, continued_cells>;

  const Eq& equation;
  const BalanceJob& job;
  const GhostColumn& column;

  SHARPWAVE_INLINE void run() const {
    Sources sources = read_sources();
    if (!job.is_first && vanish(sources)) return clear_offsets();
    const bool is_mirror = reflects(column.kind);
    const double sign =
        column.kind == BoundaryKind::driven_mirror ? Eq::SideRules::mirror_sign(column) : 1.0;
    const bool is_wall = is_mirror && sign > 0;
    unsigned odd = 0;
    Side foot = state(0);
    for (int v = 0; v < size; ++v) {
      if (!column.side.flips(stored(v), Eq::vector_variable)) continue;
      odd |= 1U << v;
      if (is_wall) foot.q[v] = 0;
    }

    // A wall stands against any force. Through another side a source may as well raise the state
    // everywhere, as rain does.
    const auto inverse = inverse_of_matrix(equation, foot, is_wall ? 0.3 : 0.02);
    if (!is_wall || job.is_first) {
      const V share = held_share(sources, inverse);
      for (int v = 0; v < size && !is_wall; ++v) {
        for (int n = 0; n < continued_cells; ++n) sources[n][v] *= share[v];
      }
    }

    if (vanish(sources)) return clear_offsets();

    Vec<V, 4> integrals;
    for (int v = 0; v < size; ++v) {
      const auto of_one =
          source_integrals({sources[0][v], sources[1][v], sources[2][v], sources[3][v]});
      for (int n = 0; n < 4; ++n) integrals[n][v] = outward_width() * of_one[n];
    }
    ColumnEnd<Side> end{foot, {}, is_wall ? odd : 0, is_mirror};
    for (int n = 0; n < continued_cells; ++n) end.firsts[n] = job.q(stored(0), column.inside(n));
    const bool is_held = !is_mirror || odd != 0;
    const auto departure =
        is_held ? steady_departure(equation, end, inverse, integrals) : Departure<size>();

    const V last = departure.mean(-1);
    const int layers = column.layout.ghosts;
    for (int layer = 0; layer < layers; ++layer) {
      V offset = departure.mean(layer);
      const V image = departure.mean(-1 - layer);
      for (int v = 0; v < size; ++v) {
        const bool is_odd = (odd >> v & 1U) != 0;
        if (is_mirror) offset[v] -= (is_odd ? -sign : sign) * image[v];
        if (is_wall && is_odd) offset[v] += 2 * job.lead * sources[0][v] / capacity();
        if (!is_mirror && column.kind != BoundaryKind::open) offset[v] -= last[v];
        column.of(job.kept.offsets, stored(v), layer).set(offset[v]);
      }
    }
    for (int v = 0; v < size; ++v) column.of(job.kept.offsets, stored(v), layers).set(-last[v]);
  }

 private:
  static SHARPWAVE_INLINE bool vanish(const Sources& sources) {
    bool are_zero = true;
    for (int n = 0; n < continued_cells; ++n) {
      for (int v = 0; v < size; ++v) are_zero = are_zero && sources[n][v] == 0;
    }
    return are_zero;
  }

  SHARPWAVE_INLINE void clear_offsets() const {
    for (int layer = 0; layer <= column.layout.ghosts; ++layer) {
      for (int v = 0; v < size; ++v) column.of(job.kept.offsets, stored(v), layer).set(0.0);
    }
  }

  SHARPWAVE_INLINE int stored(int v) const {
    return rotated(v, Eq::vector_variable, column.side.axis);
  }
  SHARPWAVE_INLINE double outward_width() const {
    return -column.inward() * job.widths[column.side.axis];
  }
  SHARPWAVE_INLINE double capacity() const {
    return job.has_capacity ? job.material(num_materials<Eq>, column.inside(0))[0] : 1.0;
  }

  SHARPWAVE_INLINE Side state(int distance) const {
    const Index3 cell = column.inside(distance);
    Side side{};
    for (int v = 0; v < size; ++v) side.q[v] = job.q(stored(v), cell);
    for (int m = 0; m < decltype(side.material)::size; ++m)
      side.material[m] = job.material(rotated(m, Eq::vector_material, column.side.axis), cell);
    return side;
  }

  SHARPWAVE_INLINE Sources read_sources() const {
    const Layout& layout = column.layout;
    Sources sources{};
    for (int n = 0; n < continued_cells; ++n) {
      const Index3 cell = column.inside(n);
      if (!job.map.acts_at(layout.offset(0, cell), layout.is_single)) continue;
      for (int v = 0; v < size; ++v) {
        if (job.map.acts_on(stored(v))) sources[n][v] = job.source(stored(v), cell);
      }
    }
    return sources;
  }

  /// How much of each variable's source the flux is to balance. Where `extrapolate` lets waves in,
  /// nothing else holds them, and a share that followed the flow would drift with it.
  template <class Inverse>
  SHARPWAVE_INLINE V held_share(const Sources& sources, const Inverse& inverse) const {
    const Side foot = state(0);
    const auto waves = q_waves(equation, foot, foot);
    const double first = waves.basis.speed(0);
    const double last = waves.basis.speed(decltype(waves)::size - 1);
    const bool is_frozen = column.kind == BoundaryKind::extrapolate &&
                           max(column.inward() * first, column.inward() * last) > 0;
    V share;
    if (is_frozen && !job.is_first) {
      for (int v = 0; v < size; ++v) share[v] = column.of(job.kept.held_shares, v);
      return share;
    }

    share = share_in_balance(sources);
    // A source that is slight beside those, as the work of a force on a gas at rest, goes with
    // them.
    V held = sources[0];
    for (int v = 0; v < size; ++v) held[v] *= share[v];
    held = max(abs(first), abs(last)) * inverse(held);
    for (int v = 0; v < size; ++v) {
      if (abs(sources[0][v]) < 0.1 * abs(held[v])) share[v] = 1;
      if (job.is_first) column.of(job.kept.held_shares, v).set(share[v]);
    }
    return share;
  }

  /// 1 where the flux across the last cells is within a quarter of balancing a source, and 0 from
  /// a half.
  SHARPWAVE_INLINE V share_in_balance(const Sources& sources) const {
    V missed{};
    V whole{};
    SHARPWAVE_DO_NOT_UNROLL
    for (int n = 0; n + 1 < continued_cells; ++n) {
      const int upper = column.side.upper ? 1 : 0;
      const V flux_jump = total_between(equation, state(n + upper), state(n + 1 - upper));
      const V source = 0.5 * abs(outward_width()) * (sources[n] + sources[n + 1]);
      for (int v = 0; v < size; ++v) {
        missed[v] += abs(flux_jump[v] - source[v]);
        whole[v] += abs(source[v]);
      }
    }
    for (int v = 0; v < size; ++v)
      whole[v] = missed[v] < 0.5 * whole[v] ? min(2 - 4 * missed[v] / whole[v], 1.0) : 0.0;
    return whole;
  }
};

template <class Eq>
struct BalanceKernel {
  Eq equation;
  BalanceJob job;

  SHARPWAVE_KERNEL void operator()(Offset n) const {
    const GhostSide& side = job.plan.side_of(n);
    const Layout& layout = job.q.layout;
    if (!layout.interior().contains(side.feet.cell(n))) return;
    const GhostColumn column(side, layout, static_cast<int>(n), job.values.data(), job.kept);
    with_facing(side.axis, equation, [&](const auto& rotated) {
      ColumnBalance<std::decay_t<decltype(rotated)>>{rotated, job, column}.run();
    });
  }
};

}  // namespace sharpwave
