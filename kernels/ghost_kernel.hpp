// Fills the ghost cells on all sides of a field, in one launch.
#pragma once

#include "kernels/grid/boundary.hpp"
#include "kernels/machine/launch.hpp"
#include "kernels/stage.hpp"

namespace sharpwave {

/// The two kinds of boundary that depend on the equation.
template <class Eq>
struct BoundaryPhysics {
  Eq equation;
  Field material;

  /// The ghost cell holds its mirror image; this adds twice the momentum of the wall's motion.
  SHARPWAVE_INLINE void move_wall([[maybe_unused]] const Field& q, [[maybe_unused]] int axis,
                                  [[maybe_unused]] const Index3& ghost,
                                  [[maybe_unused]] double velocity) const {
    if constexpr (has_inertia<Eq>) {
      auto mirrored = load_state<Eq, double>(q, material, ghost);
      auto moved = mirrored;
      const double push = 2.0 * equation.inertia(mirrored) * velocity;
      SHARPWAVE_UNROLL
      for (int d = 0; d < Eq::dimension; ++d)
        moved.q[Eq::vector_variable + d] += d == axis ? push : 0.0;
      if constexpr (has_keep_heat<Eq>) equation.keep_heat(mirrored, moved);
      SHARPWAVE_UNROLL
      for (int v = 0; v < num_variables<Eq>; ++v) *q.at(v, ghost) = moved.q[v];
    }
  }

  /// The ghost cell holds a copy of its foot; this adds the waves by which `incident` differs from
  /// that copy, if they travel into the domain.
  SHARPWAVE_INLINE void admit(const Field& q, const GhostSide& side, const Index3& ghost,
                              const double* incident) const {
    FaceState<Eq, double> inside{};
    SHARPWAVE_UNROLL
    for (int m = 0; m < num_materials<Eq>; ++m) {
      inside.material[m] = *material.at(turned(m, Eq::vector_material, side.axis), ghost);
    }
    FaceState<Eq, double> outside = inside;
    SHARPWAVE_UNROLL
    for (int v = 0; v < num_face_variables<Eq>; ++v) {
      const int stored = turned(v, Eq::vector_variable, side.axis);
      inside.q[v] = *q.at(stored, ghost);
      outside.q[v] = incident[Offset{stored} * side.columns];
    }
    const double inward = side.upper ? -1.0 : 1.0;
    auto waves = side.upper ? waves_along(side.axis, inside, outside)
                            : waves_along(side.axis, outside, inside);
    SHARPWAVE_UNROLL
    for (int p = 0; p < decltype(waves)::size; ++p) {
      if (inward * waves.basis.speed(p) <= 0.0) waves.strength[p] = 0.0;
    }
    auto filled = inside.q - inward * combine(waves.basis, waves.strength);
    SHARPWAVE_UNROLL
    for (int v = 0; v < num_face_variables<Eq>; ++v) {
      *q.at(turned(v, Eq::vector_variable, side.axis), ghost) = filled[v];
    }
  }

  template <int Axis = 0, class Side>
  SHARPWAVE_INLINE auto waves_along([[maybe_unused]] int axis, const Side& left,
                                    const Side& right) const {
    if constexpr (Eq::has_directions && Axis + 1 < Eq::dimension) {
      if (axis > Axis) return waves_along<Axis + 1>(axis, left, right);
    }
    return q_waves(facing<Axis>(equation), left, right);
  }
};

/// For the material, which boundary formulas never change.
struct NoPhysics {
  SHARPWAVE_INLINE void move_wall(const Field& /*q*/, int /*axis*/, const Index3& /*ghost*/,
                                  double /*velocity*/) const {}
  SHARPWAVE_INLINE void admit(const Field& /*q*/, const GhostSide& /*side*/,
                              const Index3& /*ghost*/, const double* /*incident*/) const {}
};

template <class Physics>
struct GhostKernel {
  Physics physics;
  GhostPlan plan;
  Field field;
  int vector;  // where the field's vector starts, or -1
  Borrowed<const double> values;
  Borrowed<Report> report;  // a step's first launch clears it, which saves a launch of its own

  SHARPWAVE_INLINE void operator()(Offset n) const {
    if (n == plan.columns()) {
      report(0) = {0, 0, 0};
      return;
    }
    const GhostSide& side = plan.side_of(n);
    const int column = static_cast<int>(n);
    const Layout& layout = field.layout;
    const int cells = layout.cells[side.axis];

    Index3 ghost = side.feet.cell(column);
    const Offset outward = (side.upper ? 1 : -1) * layout.stride(side.axis);
    const double* foot = field.at(0, side.source_of(ghost, layout));
    double* to = field.at(0, ghost);
    if (side.axis == 0)
      prefetch_later_row(to + outward, foot - distance_of_source(side.kind, 0, cells) * outward);
    const int padding = side.axis == 0 && side.upper ? padded(cells) - cells : 0;
    for (int depth = 0; depth < layout.ghosts + padding; ++depth) {
      const int layer = depth < layout.ghosts ? depth : layout.ghosts - 1;
      const double* from = foot - distance_of_source(side.kind, layer, cells) * outward;
      to += outward;
      for (int c = 0; c < layout.components; ++c) to[c * layout.pitch] = from[c * layout.pitch];
      if (reflects(side.kind) && vector >= 0) to[(vector + side.axis) * layout.pitch] *= -1.0;
      if (!std::is_same_v<Physics, NoPhysics> && side.odd != 0) {
        for (int c = 0; c < layout.components; ++c)
          to[c * layout.pitch] *= (side.odd >> c & 1U) != 0 ? -1.0 : 1.0;
      }
      if (side.values > 0) {
        ghost[side.axis] = side.upper ? cells + depth : -1 - depth;
        impose(side, ghost, values.data() + side.value_index(layer, 0, column));
      }
    }
  }

  /// Along a side in x each cell lies in a cache line of its own, which a CPU would wait for.
  SHARPWAVE_INLINE void prefetch_later_row(const double* ghost, const double* source) const {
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

  /// Changes that copy by the values that the boundary's formulas gave.
  SHARPWAVE_INLINE void impose(const GhostSide& side, const Index3& ghost,
                               const double* given) const {
    if (side.kind == BoundaryKind::moving_wall) {
      physics.move_wall(field, side.axis, ghost, *given);
    } else if (side.kind == BoundaryKind::incident) {
      physics.admit(field, side, ghost, given);
    } else {
      for (int c = 0; c < side.values; ++c) {
        if ((side.given >> c & 1U) != 0) *field.at(c, ghost) = given[Offset{c} * side.columns];
      }
    }
  }
};

template <class Physics>
void fill_ghosts_with(const std::string& name, const GhostKernel<Physics>& kernel) {
  for_each(name, kernel.plan.columns() + (kernel.report.data() != nullptr ? 1 : 0), kernel);
}

}  // namespace sharpwave
