// What a GPU's thread takes along from cell to cell, as it marches along y or z: the cells of its
// stencil, and their records. What is not `InRegisters` is read again from the field, or kept in
// scratch.
#pragma once

#include "kernels/launch/gpu_scratch.hpp"

namespace sharpwave {

template <class T, int N>
SHARPWAVE_INLINE void drop_first(Vec<T, N>& items) {
  SHARPWAVE_UNROLL
  for (int n = 0; n + 1 < N; ++n) items[n] = items[n + 1];
}

template <class Eq, class Method, class Shape, int Axis>
class GpuMarch {
  using Real = typename Shape::Real;
  using Scratch = GpuScratch<Eq, Method, Shape>;
  using Rows = typename Scratch::Rows;
  using Held = typename Scratch::Held;
  using Cells = Line<Eq, Real, Axis>;
  static constexpr int depth = Scratch::depth;

  /// Along y the foremost cell arrives while the faces in x are solved. Along z nothing comes
  /// between two faces, so it is asked for a face earlier.
  static constexpr int foremost = Method::reach + (Axis == 2 && Held::cells > 0 ? 1 : 0);
  static constexpr int held = Held::cells + foremost - Method::reach;
  static constexpr int hindmost = foremost + 1 - held;

 public:
  /// Prepares for the face above cell 0 of a line.
  template <class Rotated>
  SHARPWAVE_INLINE void start(const Method& method, const Rotated& equation, const Cells& line,
                              const Scratch& scratch, int lane) {
    SHARPWAVE_UNROLL
    for (int k = hindmost; k < foremost; ++k) cells_[k - hindmost] = line.state(k);
    oldest_ = 0;
    const auto prepare_at = [&](int k) { return method.prepare(equation, line.along(1 + k)); };
    if constexpr (Held::records) {
      SHARPWAVE_UNROLL
      for (int n = 0; n + 1 < depth; ++n) records_[n] = at_once(prepare_at(Method::first + n));
    } else {
      SHARPWAVE_DO_NOT_UNROLL
      for (int n = 0; n + 1 < depth; ++n)
        (scratch.ring() + n).put(lane, prepare_at(Method::first + n));
    }
  }

  /// Asks for the foremost cell. The field may end where the stencil of the last face does.
  SHARPWAVE_INLINE void look_ahead(const Cells& line, bool is_last_face) {
    if constexpr (held > 0) {
      if (foremost == Method::reach || !is_last_face) cells_[held - 1] = line.state(foremost);
    }
  }

  SHARPWAVE_INLINE auto seen_from(const Cells& line) const {
    return line.template with<held>(cells_, hindmost);
  }

  /// Makes the last record that the face above cell 0 needs, and returns them all.
  template <class Rotated, class Seen>
  SHARPWAVE_INLINE auto prepare(const Method& method, const Rotated& equation, const Seen& cells,
                                const Scratch& scratch, int lane) {
    auto newest = method.prepare(equation, cells.along(1 + Method::last));
    if constexpr (Held::records) {
      records_[depth - 1] = at_once(newest);
      return [this](int k) { return records_[k - Method::first]; };
    } else {
      const typename Rows::Ring ring{scratch.ring(), oldest_, lane};
      ring.row(Method::last).put(lane, newest);
      return ring;
    }
  }

  SHARPWAVE_INLINE void move_on() {
    drop_first(records_);
    oldest_ = oldest_ + 1 < depth ? oldest_ + 1 : 0;
    drop_first(cells_);
  }

 private:
  Vec<FaceState<Eq, Real>, held> cells_{};
  Vec<typename Rows::Record, Held::records ? depth : 0> records_{};
  int oldest_ = 0;
};

}  // namespace sharpwave
