// The stage kernel's scratch memory. Waves and face states live only here, never in a whole field.
#pragma once

#include "kernels/launch/tiling.hpp"
#include "kernels/methods/face.hpp"
#include "kernels/riemann/line.hpp"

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

/// How many records a face reads.
template <class Method>
constexpr int depth_of = Method::last - Method::first + 1;

/// The types that a method produces, as rows of scratch.
template <class Eq, class Method, class Real, int Pitch>
struct MethodRows {
  using AnyLine = Line<Eq, Real, 0>;
  static constexpr int pitch = Pitch;
  static constexpr int per_double = sizeof(double) / sizeof(Stored<Real>);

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
      return rows + (slot < depth_of<Method> ? slot : slot - depth_of<Method>);
    }
    SHARPWAVE_INLINE Record operator()(int k) const { return row(k).get(position); }
  };

  using States =
      decltype(std::declval<Method>().states(Eq{}, std::declval<AnyLine>(), Neighbours{}));
  using Part =
      decltype(std::declval<Method>()
                   .face(Eq{}, std::declval<AnyLine>(), std::declval<States>(), Sweep<Real>{})
                   .left);
  static constexpr int parts = Method::template has_one_part<Eq> ? 1 : 2;
  using ChangeAlong = Change<Real, num_face_variables<Eq>>;
};

}  // namespace sharpwave
