// The stage kernel's scratch memory. Waves and face states live only here, never in a whole field.
#pragma once

#include "kernels/grid/field.hpp"
#include "kernels/machine/tiling.hpp"
#include "kernels/methods/face.hpp"

namespace sharpwave {

/// One `Record` for each position along a strip. A record is any struct of `Real` numbers. Each
/// number gets a row of its own, so that neighbouring lanes touch neighbouring addresses.
template <class Record, class Real, int Pitch>
struct ScratchRow {
  static constexpr int numbers = sizeof(Record) / sizeof(Real);
  static constexpr int size = numbers * Pitch;
  static_assert(sizeof(Record) % sizeof(Real) == 0 || std::is_empty_v<Record>,
                "a record must hold numbers only");

  Stored<Real>* data;

  /// The row `n` rows after this one.
  SHARPWAVE_INLINE ScratchRow operator+(int n) const { return {data + n * size}; }

  SHARPWAVE_INLINE void put(int position, const Record& record) const {
    SHARPWAVE_UNROLL
    for (int n = 0; n < numbers; ++n) {
      store(data + n * Pitch + position, reinterpret_cast<const Real*>(&record)[n]);
    }
  }

  template <int N, class Entry>
  SHARPWAVE_INLINE void put(int position, const Piecewise<N, Entry>& record) const {
    const ScratchRow<decltype(record.entry(0)), Real, Pitch> first{data};
    if constexpr (N <= 4 && lanes < Real >> 1) {  // a CPU gains by overlapping the entries
      put(position, at_once(record));
    } else if constexpr (N <= 6) {
      SHARPWAVE_UNROLL
      for (int n = 0; n < N; ++n) (first + n).put(position, record.entry(n));
    } else {  // a large system would take minutes to compile
      SHARPWAVE_DO_NOT_UNROLL
      for (int n = 0; n < N; ++n) (first + n).put(position, record.entry(n));
    }
  }

  SHARPWAVE_INLINE Record get(int position) const {
    Record record;
    SHARPWAVE_UNROLL
    for (int n = 0; n < numbers; ++n) {
      reinterpret_cast<Real*>(&record)[n] = load<Real>(data + n * Pitch + position);
    }
    return record;
  }
};

/// The types that a method produces, and their places in a team's scratch memory.
template <class Eq, class Method, class Shape>
class StageScratch {
  using Real = typename Shape::Real;
  using AnyLine = Line<Eq, Real, 0>;

 public:
  /// How many records a face reads.
  static constexpr int depth = Method::last - Method::first + 1;
  static constexpr int pitch =
      padded(widest_strip<Shape>(Eq::dimension) + depth + 1, alignment_of(is_single<Real>));

  /// Whether each cell of a row is evaluated once, for the records of both its faces.
  static constexpr bool keeps_sides = has_evaluate<Eq> && Method::prepares_faces;
  using Side = decltype(evaluated(Eq{}, std::declval<FaceState<Eq, Real>>()));
  using SideRow = ScratchRow<Side, Real, pitch>;

  /// Those cells, in place of a `Line`.
  struct Sides {
    SideRow row;
    int position;
    SHARPWAVE_INLINE Side state(int k) const { return row.get(position + k); }
    SHARPWAVE_INLINE Side face_state(int k) const { return state(k); }
  };

  using Record = decltype(at_once(std::declval<Method>().prepare(Eq{}, std::declval<AnyLine>())));
  using RecordRow = ScratchRow<Record, Real, pitch>;

  /// The records around a face in x: records(k) is the one k cells further on.
  struct Neighbours {
    RecordRow row;
    int position;
    SHARPWAVE_INLINE Record operator()(int k) const { return row.get(position + k); }
  };

  /// The same for a face in y or z, whose records are in the last `depth` rows that were made.
  struct Ring {
    RecordRow rows;
    int oldest;
    int position;
    SHARPWAVE_INLINE RecordRow row(int k) const {
      const int slot = oldest + k - Method::first;
      return rows + (slot < depth ? slot : slot - depth);
    }
    SHARPWAVE_INLINE Record operator()(int k) const { return row(k).get(position); }
  };

  /// Whether the states at the faces have a loop of their own. A CPU overlaps the turns of two
  /// short loops better than those of one long one, and has too few registers for that.
  static constexpr bool keeps_states = Method::has_costly_states && Shape::team_size == 1;
  using States =
      decltype(std::declval<Method>().states(Eq{}, std::declval<AnyLine>(), Neighbours{}));
  using StateRow = ScratchRow<std::conditional_t<keeps_states, States, Real>, Real, pitch>;

  using Part =
      decltype(std::declval<Method>()
                   .face(Eq{}, std::declval<AnyLine>(), std::declval<States>(), Sweep<Real>{})
                   .left);
  static constexpr int parts = Method::template has_one_part<Eq> ? 1 : 2;
  using PartRow = ScratchRow<Part, Real, pitch>;
  using ChangeRow = ScratchRow<Change<Real, num_face_variables<Eq>>, Real, pitch>;

 private:
  static constexpr int per_double = sizeof(double) / sizeof(Stored<Real>);
  static constexpr int marching_axes = Eq::dimension - 1;
  static constexpr int ring_size = depth * RecordRow::size + PartRow::size;
  static constexpr int row_size =
      RecordRow::size + parts * PartRow::size + marching_axes * ChangeRow::size +
      (keeps_sides ? SideRow::size : 0) + (keeps_states ? StateRow::size : 0);
  static constexpr bool rows_fit = row_size / per_double <= Shape::shared_doubles;
  static constexpr int flat_size = row_size + marching_axes * ring_size;
  static constexpr bool all_fits =
      Eq::dimension < 3 && flat_size / per_double <= Shape::shared_doubles;
  static constexpr int fitting = (all_fits ? flat_size : (rows_fit ? row_size : 0)) / per_double;

 public:
  /// What fits goes into the team's fast shared memory, and the rest into its part of a pool. In 3D
  /// a team takes its whole share, so that no more run at once than the cache has room for.
  static constexpr int shared_doubles =
      Eq::dimension == 3 && rows_fit ? Shape::shared_doubles : fitting;

  /// In 3D there is one ring for y, and one for z in every row of the tile.
  static constexpr int pool_doubles(int rows_3d) {
    const int rings = Eq::dimension == 3 ? 1 + rows_3d : marching_axes;
    return (row_size + rings * ring_size) / per_double - fitting;
  }

  /// Each of those is read again a plane later, so there should be no more than stay in the cache;
  /// but a tile of one row would solve all y faces twice.
  static constexpr int rows_that_fit(Offset cached_doubles) {
    return static_cast<int>(
        std::clamp<Offset>(cached_doubles / (ring_size / per_double) - 1, 2, max_rows_3d));
  }

  static constexpr TileNeeds tile_needs(int rows_3d) {
    return {depth + (keeps_sides ? 1 : 0), rows_3d};
  }

  SHARPWAVE_INLINE StageScratch(double* shared, double* pool)
      : rows_(reinterpret_cast<Stored<Real>*>(rows_fit ? shared : pool)),
        rings_(rows_fit && !all_fits ? reinterpret_cast<Stored<Real>*>(pool) : rows_ + row_size) {}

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
