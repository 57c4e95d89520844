// Fills the ghost cells on all sides of a field, in one launch.
#pragma once

#include "kernels/grid/column.hpp"
#include "kernels/launch/launch.hpp"
#include "kernels/launch/stage.hpp"
#include "kernels/riemann/line.hpp"

namespace sharpwave {

/// The kinds of boundary that depend on the equation.
template <class Eq>
struct BoundaryPhysics {
  using Rules = typename Eq::SideRules;
  Eq equation;
  Field material;

  SHARPWAVE_INLINE void refill_material(const GhostColumn& column) const {
    for (int depth = 0; depth < column.length(); ++depth) {
      const Index3 from = column.inside(reflects(column.kind) ? column.layer(depth) : 0);
      for (int m = 0; m < material.layout.components; ++m)
        material(m, column.ghost(depth)).set<double>(material(m, from));
    }
  }

  /// The ghost cell holds its mirror image; this adds twice the momentum of the wall's motion.
  SHARPWAVE_INLINE void move_wall(const Field& q, int axis, const Index3& ghost,
                                  double velocity) const {
    if constexpr (HasInertia<Eq>) {
      auto mirrored = read_state<Eq>(q, material, ghost);
      auto moved = mirrored;
      const double push = 2.0 * equation.inertia(mirrored) * velocity;
      SHARPWAVE_UNROLL
      for (int d = 0; d < Eq::dimension; ++d)
        moved.q[Eq::vector_variable + d] += d == axis ? push : 0.0;
      Rules::after_push(equation, mirrored, moved);
      SHARPWAVE_UNROLL
      for (int v = 0; v < num_variables<Eq>; ++v) q(v, ghost).set(moved.q[v]);
    }
  }

  /// The ghost cell holds a copy of its foot; this adds the waves by which `incident(v)` differs
  /// from that copy, if they travel into the domain. Those below the share `slow` of the fastest
  /// enter in part.
  SHARPWAVE_INLINE void admit(const Field& q, const GhostSide& side, const Index3& ghost,
                              const auto& incident, double slow = 0) const {
    FaceState<Eq, double> inside{};
    SHARPWAVE_UNROLL
    for (int m = 0; m < num_materials<Eq>; ++m) {
      inside.material[m] = material(rotated(m, Eq::vector_material, side.axis), ghost);
    }
    FaceState<Eq, double> outside = inside;
    SHARPWAVE_UNROLL
    for (int v = 0; v < num_face_variables<Eq>; ++v) {
      const int stored = rotated(v, Eq::vector_variable, side.axis);
      inside.q[v] = q(stored, ghost);
      outside.q[v] = incident(stored);
    }
    const double inward = side.upper ? -1.0 : 1.0;
    auto waves = with_facing(side.axis, equation, [&](const auto& rotated) {
      return q_waves(rotated, side.upper ? inside : outside, side.upper ? outside : inside);
    });
    constexpr int count = decltype(waves)::size;
    const double full = slow * max(abs(waves.basis.speed(0)), abs(waves.basis.speed(count - 1)));
    SHARPWAVE_UNROLL
    for (int p = 0; p < count; ++p) {
      const double speed = inward * waves.basis.speed(p);
      if (speed < full) waves.strength[p] *= speed / max(full, tiny);
      if (speed <= 0.0) waves.strength[p] = 0.0;
    }
    auto filled = inside.q - inward * combine(waves.basis, waves.strength);
    SHARPWAVE_UNROLL
    for (int v = 0; v < num_face_variables<Eq>; ++v) {
      q(rotated(v, Eq::vector_variable, side.axis), ghost).set(filled[v]);
    }
    if constexpr (HasAdmissible<Eq>) {  // strong waves do not add up
      if (is_valid(equation, read_state<Eq>(q, material, ghost))) return;
      SHARPWAVE_UNROLL
      for (int v = 0; v < num_face_variables<Eq>; ++v)
        q(rotated(v, Eq::vector_variable, side.axis), ghost).set(outside.q[v]);
    }
  }

  SHARPWAVE_INLINE void anchor(const Field& q, const GhostColumn& column, int depth) const {
    const double share = Rules::anchoring(equation, q, material, column);
    if (share == 0) return;
    const Index3 ghost = column.ghost(depth);
    const auto earlier = [&](int v) {
      const double own = q(v, ghost);
      return own + share * (column.of(column.kept.first_state, v)[0] - own);
    };
    // A wave that came in whole as soon as the flow turned would keep the flow turning.
    admit(q, column.side, ghost, earlier, 0.5);
  }

  /// The ghost cell holds a copy or a mirror image; this adds what continues a source's balance.
  SHARPWAVE_INLINE void add_offset(const Field& q, const GhostColumn& column, int depth) const {
    const Index3 ghost = column.ghost(depth);
    auto cell = read_state<Eq>(q, material, ghost);
    SHARPWAVE_UNROLL
    for (int v = 0; v < num_variables<Eq>; ++v) cell.q[v] += column.offset(v, depth);
    if (!is_valid(equation, cell)) return;
    SHARPWAVE_UNROLL
    for (int v = 0; v < num_variables<Eq>; ++v) q(v, ghost).set(cell.q[v]);
  }

  /// Beside ghost cells that are no plain mirror image, a wall would leak. An open side may then
  /// give a flux of its own.
  static SHARPWAVE_INLINE void fix_fluxes(const GhostColumn& column) {
    const GhostSide& side = column.side;
    const bool is_shut = column.kind == BoundaryKind::wall && side.is_balanced &&
                         (side.odd != 0 || Eq::vector_variable >= 0);
    for (int v = 0; v < num_variables<Eq>; ++v) {
      column.of(column.kept.fluxes, v)
          .set(is_shut && !side.flips(v, Eq::vector_variable) ? 0.0 : double{NAN});
    }
  }
};

/// For the material, which boundary formulas never change.
struct NoPhysics {};

template <class Physics>
struct GhostKernel {
  static constexpr bool has_physics = !std::is_same_v<Physics, NoPhysics>;
  Physics physics;
  GhostPlan plan;
  Field field;
  int vector;  // where the field's vector starts, or -1
  Borrowed<const double> values;
  Borrowed<Report> report;  // a step's first launch clears it, which saves a launch of its own
  SideFields kept{};

  /// A GPU would wait for one layer of a column after the other, and so gives each a thread.
  SHARPWAVE_INLINE int threads_per_column() const {
    return lanes<Pack> > 1 ? 1 : field.layout.ghosts;
  }

  SHARPWAVE_INLINE void operator()(Offset n) const {
    if (n == plan.columns() * threads_per_column()) {
      report(0) = {0, 0, 0};
      return;
    }
    const int layer = static_cast<int>(n % threads_per_column());
    n /= threads_per_column();
    const GhostSide& side = plan.side_of(n);
    const Layout& layout = field.layout;
    const GhostColumn column(side, layout, static_cast<int>(n), values.data(), kept);
    int stride = threads_per_column();
    if constexpr (has_physics) {
      const bool is_open = side.values > 0 && column.kind == BoundaryKind::open;
      if (side.refills_material || side.continues_material || is_open) {  // these take all layers
        if (layer > 0) return;
        stride = 1;
      }
      if (side.fixes_flux && layer == 0) physics.fix_fluxes(column);
      if (side.refills_material) physics.refill_material(column);
      if (side.continues_material)
        Physics::Rules::continue_material(physics.equation, field, physics.material, column);
      if (is_open)
        return Physics::Rules::fill_open(physics.equation, field, physics.material, column);
    }
    if (layout.is_single) {
      fill_from_copies<float>(column, layer, stride);
    } else {
      fill_from_copies<double>(column, layer, stride);
    }
  }

  template <class T>
  SHARPWAVE_INLINE void fill_from_copies(const GhostColumn& column, int first, int stride) const {
    const GhostSide& side = column.side;
    const Layout& layout = field.layout;
    const BoundaryKind kind = column.kind;
    const int cells = layout.cells[side.axis];
    const Offset outward = (side.upper ? 1 : -1) * layout.stride(side.axis);
    const Index3 base = side.feet.cell(column.number);
    const T* foot = field.at<T>(0, side.source_of(base, layout));
    T* edge = field.at<T>(0, base);
    const int normal = reflects(kind) && vector >= 0 ? vector + side.axis : -1;
    if (side.axis == 0)
      prefetch_later_row(edge + outward, foot - distance_of_source(kind, 0, cells) * outward);
    for (int depth = first; depth < column.length(); depth += stride) {
      const T* from = foot - distance_of_source(kind, column.layer(depth), cells) * outward;
      T* to = edge + (depth + 1) * outward;
      copy_cell(from, to, normal);
      if (has_physics && side.odd != 0 && reflects(kind)) {
        for (int c = 0; c < layout.components; ++c)
          to[c * layout.pitch] *= (side.odd >> c & 1U) != 0 ? -1 : 1;
      }
      if (side.values > 0 || side.is_balanced || side.continues_material) impose(column, depth);
    }
  }

  /// A GPU waits at each store for its load, and so asks for several values before it stores one.
  template <class T>
  SHARPWAVE_INLINE void copy_cell(const T* from, T* to, int flipped) const {
    constexpr int batch = lanes < Pack >> 1 ? 1 : 5;
    const Layout& layout = field.layout;
    for (int first = 0; first < layout.components; first += batch) {
      T held[batch]{};
      SHARPWAVE_UNROLL
      for (int n = 0; n < batch; ++n) {
        if (first + n < layout.components) held[n] = from[(first + n) * layout.pitch];
      }
      SHARPWAVE_UNROLL
      for (int n = 0; n < batch; ++n) {
        if (first + n < layout.components)
          to[(first + n) * layout.pitch] = first + n == flipped ? -held[n] : held[n];
      }
    }
  }

  /// Along a side in x each cell lies in a cache line of its own, which a CPU would wait for.
  template <class T>
  SHARPWAVE_INLINE void prefetch_later_row(const T* ghost, const T* source) const {
    constexpr int rows_ahead = 4;
    for (int c = 0; c < field.layout.components; ++c) {
      const Offset later = rows_ahead * field.layout.row + c * field.layout.pitch;
      prefetch(ghost + later);
      prefetch(source + later);
    }
  }

  /// How far inside the block the cell lies that a ghost cell starts as a copy of.
  static SHARPWAVE_INLINE int distance_of_source(BoundaryKind kind, int layer, int cells) {
    if (kind == BoundaryKind::periodic) return cells - 1 - (layer < cells ? layer : layer % cells);
    return reflects(kind) ? layer : 0;
  }

  /// Changes that copy by a source's offsets, and by the values that the boundary's formulas gave.
  SHARPWAVE_INLINE void impose(const GhostColumn& column, int depth) const {
    const GhostSide& side = column.side;
    if constexpr (has_physics) {
      if (column.kind == BoundaryKind::driven_mirror && side.values > 0)
        Physics::Rules::drive_mirror(physics.equation, field, physics.material, column, depth);
      if (column.kind == BoundaryKind::extrapolate && side.is_anchored)
        physics.anchor(field, column, depth);
      if (side.continues_material)
        Physics::Rules::follow_material(physics.equation, field, physics.material, column, depth);
      if (side.is_balanced) physics.add_offset(field, column, depth);
    }
    if (side.values == 0) return;
    const double* given = values.data() + side.value_index(column.layer(depth), 0, column.number);
    if (column.kind == BoundaryKind::inflow) {
      for (int c = 0; c < field.layout.components; ++c) {
        if (column.has(c)) field(c, column.ghost(depth)).set(given[Offset{c} * side.columns]);
      }
    } else if constexpr (has_physics) {
      if (column.kind == BoundaryKind::moving_wall)
        physics.move_wall(field, side.axis, column.ghost(depth), *given);
      if (column.kind == BoundaryKind::incident)
        physics.admit(field, side, column.ghost(depth),
                      [&](int v) { return given[Offset{v} * side.columns]; });
    }
  }
};

template <class Physics>
void fill_ghosts_with(const std::string& name, const GhostKernel<Physics>& kernel) {
  for_each(name,
           kernel.plan.columns() * kernel.threads_per_column() +
               (kernel.report.data() != nullptr ? 1 : 0),
           kernel);
}

}  // namespace sharpwave
