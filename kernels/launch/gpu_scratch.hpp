// The scratch of a GPU's team: in its shared memory as far as that goes, and else in its part of a
// pool in the device's memory.
#pragma once

#include "kernels/launch/gpu_registers.hpp"

namespace sharpwave {

template <class Eq, class Method, class Shape>
class GpuScratch {
  using Real = typename Shape::Real;
  using Number = Stored<Real>;
  static constexpr bool marches = Eq::dimension > 1;

 public:
  static constexpr int depth = depth_of<Method>;
  using Rows = MethodRows<Eq, Method, Real, Shape::team_size>;
  using RecordRow = typename Rows::RecordRow;
  using ChangeRow = ScratchRow<typename Rows::ChangeAlong, Real, Shape::team_size>;
  using Held = InRegisters<Eq, Method, Real>;

  /// The threads of a team find the faces that end the rows of a full strip in one go. Their
  /// records lie behind those of a row.
  static constexpr int most_full_rows = marches ? std::min(32, Shape::team_size / depth) : 0;
  static constexpr int end_records = padded(Shape::team_size + depth);
  using RowsInX = MethodRows<Eq, Method, Real, end_records + padded(depth* most_full_rows)>;
  using Neighbours = typename RowsInX::Neighbours;

 private:
  /// Without the barrier that shared records need, rows take turns at two sets of parts.
  static constexpr int sets = depth > 1 ? 1 : 2;
  static constexpr int set_size = Rows::parts * Shape::team_size;

 public:
  /// Positions in the row of parts: of those that a row's faces give to the left and to the right,
  /// of the left parts of the faces that end the rows of a full strip, and of the marches' parts.
  static SHARPWAVE_INLINE int lefts(int row) { return (row & (sets - 1)) * set_size; }
  static SHARPWAVE_INLINE int rights(int row) { return lefts(row) + set_size - Shape::team_size; }
  static constexpr int ends = sets * set_size;
  static constexpr int carried = ends + padded(most_full_rows);

 private:
  using PartRow = ScratchRow<typename Rows::Part, Real, carried + (marches ? Shape::team_size : 0)>;
  static constexpr int records_size = depth > 1 ? RowsInX::RecordRow::size : 0;
  static constexpr int row_size = records_size + PartRow::size;
  static constexpr int ring_size = marches && !Held::records ? depth * RecordRow::size : 0;
  static constexpr int room = Shape::shared_doubles * Rows::per_double;
  static constexpr bool rows_fit = row_size <= room;
  static constexpr bool all_fits = row_size + ring_size <= room;
  static constexpr int fitting = all_fits ? row_size + ring_size : (rows_fit ? row_size : 0);
  static constexpr int pooled = row_size + ring_size - fitting;

 public:
  static constexpr int shared_doubles = fitting / Rows::per_double;

  /// In 3D the pool also holds the change along z of each cell of a tile.
  static constexpr int pool_doubles(const TileNeeds& tiles) {
    const int changes = Eq::dimension == 3 ? tiles.rows * tiles.planes : 0;
    return (pooled + changes * ChangeRow::size) / Rows::per_double;
  }

  /// In 2D, short tiles leave few teams idle at the end of a launch.
  static constexpr TileNeeds tile_needs(int rows_3d) {
    return {Eq::dimension == 3 ? rows_3d : 32, rows_3d, depth, most_full_rows};
  }

  SHARPWAVE_INLINE GpuScratch(double* shared, double* pool)
      : rows_(reinterpret_cast<Number*>(rows_fit ? shared : pool)),
        pool_(reinterpret_cast<Number*>(pool)) {}

  SHARPWAVE_INLINE typename RowsInX::RecordRow records() const { return {rows_}; }
  SHARPWAVE_INLINE PartRow parts() const { return {rows_ + records_size}; }
  SHARPWAVE_INLINE RecordRow ring() const {
    return {all_fits == rows_fit ? rows_ + row_size : pool_};
  }
  SHARPWAVE_INLINE ChangeRow changes_in_z(int row) const { return ChangeRow{pool_ + pooled} + row; }

 private:
  Number* rows_;
  Number* pool_;
};

}  // namespace sharpwave
