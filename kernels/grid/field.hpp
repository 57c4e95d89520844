// A field on the device.
#pragma once

#include <Kokkos_Core.hpp>

#include "kernels/grid/entry.hpp"
#include "kernels/grid/layout.hpp"
#include "kernels/numbers/vec.hpp"

namespace sharpwave {

/// Kernels borrow their Views, which spares every launch the reference counting.
template <class T>
using Borrowed = Kokkos::View<T*, Kokkos::MemoryUnmanaged>;

struct Field {
  Borrowed<double> values;  // or floats in the same memory, if the layout says so
  Layout layout;
  const Unit* units = nullptr;  // of each component, for floats

  /// For kernels that know how it is stored.
  template <class T = double>
  SHARPWAVE_INLINE T* at(int component, const Index3& cell) const {
    return reinterpret_cast<T*>(values.data()) + layout.offset(component, cell);
  }

  SHARPWAVE_INLINE Entry operator()(int component, const Index3& cell) const {
    if (layout.is_single) return {at<float>(component, cell), units + component};
    return {at(component, cell), nullptr};
  }
};

/// The first N components of a cell, as they are stored, and of as many cells after it in x as
/// `Real` has lanes.
template <class Real, int N>
SHARPWAVE_INLINE Vec<Real, N> load_cell(const Field& field, const Index3& cell) {
  Vec<Real, N> result{};
  SHARPWAVE_UNROLL
  for (int v = 0; v < N; ++v) result[v] = load<Real>(field.at<Stored<Real>>(v, cell));
  return result;
}

/// The values of one cell, however they are stored.
template <int N>
SHARPWAVE_INLINE Vec<double, N> read_cell(const Field& field, const Index3& cell) {
  Vec<double, N> result{};
  SHARPWAVE_UNROLL
  for (int v = 0; v < N; ++v) result[v] = field(v, cell);
  return result;
}

}  // namespace sharpwave
