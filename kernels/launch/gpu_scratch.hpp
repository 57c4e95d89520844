// The scratch of a GPU's team: in its shared memory as far as that goes, and else in its part of a
// pool in the device's memory.
#pragma once

#include "kernels/launch/scratch.hpp"

namespace sharpwave {

template <class Eq, class Method, class Shape>
class GpuScratch {
  using Real = typename Shape::Real;
  using Number = Stored<Real>;

 public:
  static constexpr int depth = depth_of<Method>;
  using Rows = MethodRows<Eq, Method, Real, padded(Shape::team_size + depth)>;
  using RecordRow = typename Rows::RecordRow;
  using Ring = typename Rows::Ring;
  using PartRow = ScratchRow<typename Rows::Part, Real, Shape::team_size>;
  using ChangeRow = ScratchRow<typename Rows::ChangeAlong, Real, Shape::team_size>;
  static constexpr int parts = Rows::parts;

  /// A face that reads one record makes it itself, and keeps it in registers.
  static constexpr bool shares_records = depth > 1;

 private:
  static constexpr bool marches = Eq::dimension > 1;
  /// Without the barrier that shared records need, rows take turns at two sets of parts.
  static constexpr int sets = shares_records ? 1 : 2;
  static constexpr int records_size = shares_records ? RecordRow::size : 0;
  static constexpr int row_size = records_size + (sets * parts + (marches ? 2 : 0)) * PartRow::size;
  static constexpr int ring_size = marches ? depth * records_size : 0;
  static constexpr int room = Shape::shared_doubles * Rows::per_double;
  static constexpr bool rows_fit = row_size <= room;
  static constexpr bool all_fits = row_size + ring_size <= room;
  static constexpr int fitting = all_fits ? row_size + ring_size : (rows_fit ? row_size : 0);
  static constexpr int pooled = row_size + ring_size - fitting;

 public:
  static constexpr int shared_doubles = fitting / Rows::per_double;
  /// Whether a strip may have a cell for every thread, and so one face more. For that face the ring
  /// stands in for the row of records, which is fast only if both lie in the same memory.
  static constexpr bool takes_full_strips = marches && all_fits == rows_fit;

  /// In 3D the pool also holds the change along z of each cell of a tile.
  static constexpr int pool_doubles(const TileNeeds& tiles) {
    const int changes = Eq::dimension == 3 ? tiles.rows * tiles.planes : 0;
    return (pooled + changes * ChangeRow::size) / Rows::per_double;
  }

  static constexpr TileNeeds tile_needs(int rows_3d) {
    return {Eq::dimension == 3 ? rows_3d : Shape::team_size, rows_3d, depth, takes_full_strips};
  }

  SHARPWAVE_INLINE GpuScratch(double* shared, double* pool)
      : rows_(reinterpret_cast<Number*>(rows_fit ? shared : pool)),
        pool_(reinterpret_cast<Number*>(pool)) {}

  SHARPWAVE_INLINE RecordRow records() const { return {rows_}; }
  SHARPWAVE_INLINE PartRow left_parts(int row) const { return part_row(row % sets * parts); }
  SHARPWAVE_INLINE PartRow right_parts(int row) const { return left_parts(row) + (parts - 1); }
  /// The left parts of the faces that end the rows of a full strip, by row.
  SHARPWAVE_INLINE PartRow end_parts() const { return part_row(sets * parts); }
  SHARPWAVE_INLINE PartRow carried() const { return end_parts() + 1; }
  SHARPWAVE_INLINE RecordRow ring() const {
    return {all_fits == rows_fit ? rows_ + row_size : pool_};
  }
  SHARPWAVE_INLINE ChangeRow changes_in_z(int row) const { return ChangeRow{pool_ + pooled} + row; }

 private:
  SHARPWAVE_INLINE PartRow part_row(int n) const { return PartRow{rows_ + records_size} + n; }

  Number* rows_;
  Number* pool_;
};

}  // namespace sharpwave
