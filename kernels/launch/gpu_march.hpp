// What a GPU's thread takes along from cell to cell, as it marches along y or z: the cells of its
// stencil, their records, and the part that the face below has left.
//
// In registers these cost no address and no wait. What does not fit there is read again from the
// field, or kept in scratch.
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
  using Cells = Line<Eq, Real, Axis>;
  static constexpr int depth = Scratch::depth;

  /// The foremost cell is asked for as soon as the last face is done. Along y it arrives while the
  /// faces in x are solved. Along z nothing comes between, so it is asked for a face earlier.
  static constexpr int foremost = Method::reach + (Axis == 2 && Scratch::held_cells > 0 ? 1 : 0);
  static constexpr int held = Scratch::held_cells + foremost - Method::reach;
  static constexpr int hindmost = foremost + 1 - held;

 public:
  /// Prepares for the face above cell 0 of a line.
  template <class Rotated>
  SHARPWAVE_INLINE void start(const Method& method, const Rotated& equation, const Cells& line,
                              const Scratch& scratch, int lane) {
    SHARPWAVE_UNROLL
    for (int k = hindmost; k <= foremost; ++k) cells_[k - hindmost] = line.state(k);
    oldest_ = 0;
    const auto prepare_at = [&](int k) { return method.prepare(equation, line.along(1 + k)); };
    if constexpr (Scratch::holds_records) {
      SHARPWAVE_UNROLL
      for (int n = 0; n + 1 < depth; ++n) records_[n] = at_once(prepare_at(Method::first + n));
    } else {
      SHARPWAVE_DO_NOT_UNROLL
      for (int n = 0; n + 1 < depth; ++n)
        (scratch.ring() + n).put(lane, prepare_at(Method::first + n));
    }
  }

  SHARPWAVE_INLINE auto seen_from(const Cells& line) const {
    if constexpr (held == 0) {
      return line;
    } else {
      return line.with(HeldCells<FaceState<Eq, Real>, held>{&cells_, hindmost});
    }
  }

  /// Makes the last record that the face above cell 0 needs, and returns them all.
  template <class Rotated, class Seen>
  SHARPWAVE_INLINE auto prepare(const Method& method, const Rotated& equation, const Seen& cells,
                                const Scratch& scratch, int lane) {
    auto newest = method.prepare(equation, cells.along(1 + Method::last));
    if constexpr (Scratch::holds_records) {
      records_[depth - 1] = at_once(newest);
      return [this](int k) { return records_[k - Method::first]; };
    } else {
      const typename Rows::Ring ring{scratch.ring(), oldest_, lane};
      ring.row(Method::last).put(lane, newest);
      return ring;
    }
  }

  SHARPWAVE_INLINE auto carried(const Scratch& scratch, int lane) const {
    if constexpr (Scratch::holds_part) {
      return part_;
    } else {
      return scratch.parts().get(Scratch::carried + lane);
    }
  }

  SHARPWAVE_INLINE void carry(const Scratch& scratch, int lane, const typename Rows::Part& part) {
    if constexpr (Scratch::holds_part) {
      part_ = part;
    } else {
      scratch.parts().put(Scratch::carried + lane, part);
    }
  }

  /// From cell 0 of the line to cell 1. The field may end where the last face's stencil does.
  SHARPWAVE_INLINE void move_on(const Cells& line, int faces_left) {
    drop_first(records_);
    oldest_ = oldest_ + 1 < depth ? oldest_ + 1 : 0;
    if constexpr (held > 0) {
      drop_first(cells_);
      if (faces_left > foremost - Method::reach) cells_[held - 1] = line.state(foremost + 1);
    }
  }

 private:
  Vec<FaceState<Eq, Real>, held> cells_{};
  Vec<typename Rows::Record, Scratch::holds_records ? depth : 0> records_{};
  typename Rows::Part part_{};
  int oldest_ = 0;
};

}  // namespace sharpwave
