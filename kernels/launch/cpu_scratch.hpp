// The scratch of a CPU core, which stays in its caches.
#pragma once

#include "kernels/launch/scratch.hpp"

namespace sharpwave {

template <class Eq, class Method, class Shape>
class CpuScratch {
  using Real = typename Shape::Real;

 public:
  static constexpr int depth = depth_of<Method>;
  static constexpr int pitch =
      padded(widest_strip<Shape>(Eq::dimension) + depth + 1, alignment_of(is_single<Real>));
  using Rows = MethodRows<Eq, Method, Real, pitch>;
  using RecordRow = typename Rows::RecordRow;
  using Neighbours = typename Rows::Neighbours;
  using Ring = typename Rows::Ring;

  /// Whether each cell of a row is evaluated once, for the records of both its faces.
  static constexpr bool keeps_sides = EvaluatesSides<Eq> && Method::prepares_faces;
  using Side = decltype(evaluated(Eq{}, std::declval<FaceState<Eq, Real>>()));
  using SideRow = ScratchRow<Side, Real, pitch>;

  /// Those cells, in place of a `Line`.
  struct Sides {
    SideRow row;
    int position;
    SHARPWAVE_INLINE Side state(int k) const { return row.get(position + k); }
    SHARPWAVE_INLINE Side face_state(int k) const { return state(k); }
  };

  /// Whether the states at the faces have a loop of their own. A CPU overlaps the turns of two
  /// short loops better than those of one long one, and has too few registers for that.
  static constexpr bool keeps_states = Method::has_costly_states;
  using StateRow =
      ScratchRow<std::conditional_t<keeps_states, typename Rows::States, Real>, Real, pitch>;

  static constexpr int parts = Rows::parts;
  using PartRow = ScratchRow<typename Rows::Part, Real, pitch>;
  using ChangeRow = ScratchRow<typename Rows::ChangeAlong, Real, pitch>;

 private:
  static constexpr int marching_axes = Eq::dimension - 1;
  static constexpr int ring_size = depth * RecordRow::size + PartRow::size;
  static constexpr int row_size =
      RecordRow::size + parts * PartRow::size + marching_axes * ChangeRow::size +
      (keeps_sides ? SideRow::size : 0) + (keeps_states ? StateRow::size : 0);

 public:
  static constexpr int shared_doubles = 0;

  /// In 3D there is one ring for y, and one for z in every row of the tile.
  static constexpr int pool_doubles(const TileNeeds& tiles) {
    const int rings = Eq::dimension == 3 ? 1 + tiles.rows : marching_axes;
    return (row_size + rings * ring_size) / Rows::per_double;
  }

  static constexpr TileNeeds tile_needs(int rows_3d) { return {rows_3d, rows_3d}; }

  SHARPWAVE_INLINE explicit CpuScratch(double* pool)
      : rows_(reinterpret_cast<Stored<Real>*>(pool)), rings_(rows_ + row_size) {}

  SHARPWAVE_INLINE RecordRow records() const { return {rows_}; }
  SHARPWAVE_INLINE PartRow left_parts() const { return {(records() + 1).data}; }
  SHARPWAVE_INLINE PartRow right_parts() const { return left_parts() + (parts - 1); }
  SHARPWAVE_INLINE ChangeRow changes(int axis) const {
    return ChangeRow{(left_parts() + parts).data} + (axis - 1);
  }
  SHARPWAVE_INLINE SideRow sides() const { return {changes(Eq::dimension).data}; }
  SHARPWAVE_INLINE StateRow states() const { return {(sides() + (keeps_sides ? 1 : 0)).data}; }
  SHARPWAVE_INLINE RecordRow ring(int n) const { return {rings_ + n * ring_size}; }
  SHARPWAVE_INLINE PartRow carried(int n) const { return {(ring(n) + depth).data}; }

 private:
  Stored<Real>* rows_;
  Stored<Real>* rings_;
};

}  // namespace sharpwave
