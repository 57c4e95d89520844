// The fields as an equation sees them: a cell's state, and the cells along one direction.
#pragma once

#include "kernels/grid/face_velocity.hpp"
#include "kernels/grid/field.hpp"
#include "kernels/riemann/equation.hpp"

namespace sharpwave {

template <class Eq>
SHARPWAVE_INLINE CellState<Eq, double> read_state(const Field& q, const Field& material,
                                                  const Index3& cell) {
  return {read_cell<num_variables<Eq>>(q, cell), read_cell<num_materials<Eq>>(material, cell)};
}

template <class Eq, class Real>
SHARPWAVE_INLINE CellState<Eq, Real> load_state(const Field& q, const Field& material,
                                                const Index3& cell) {
  return {load_cell<Real, num_variables<Eq>>(q, cell),
          load_cell<Real, num_materials<Eq>>(material, cell)};
}

/// Cells of a line that have been read already, from its cell `first` on.
template <class State, int Count>
struct HeldCells {
  static constexpr int variables = decltype(State::q)::size;
  static constexpr int materials = decltype(State::material)::size;
  const State* states;
  int first;

  SHARPWAVE_INLINE bool has(int k) const { return first <= k && k < first + Count; }
  SHARPWAVE_INLINE const State& operator[](int k) const { return states[k - first]; }
};

struct NoCells {};

/// The cells before and after one cell along an axis, rotated to that axis.
template <class Eq, class Number, int Axis, class Held = NoCells>
class Line {
  using Plain = Line<Eq, Number, Axis>;
  static constexpr bool holds_cells = !std::is_empty_v<Held>;

 public:
  using Real = Number;

  SHARPWAVE_INLINE Line(const Field& q, const Field& material, const Index3& cell)
      : Line(q.at<Stored<Real>>(0, cell), material.at<Stored<Real>>(0, cell), &q.layout,
             &material.layout, {}) {}

  /// The line through the cell that is i cells further along x.
  SHARPWAVE_INLINE Plain moved(int i) const { return through(q_ + i, material_ + i); }

  /// The same line, from its cell k.
  SHARPWAVE_INLINE Line along(int k) const {
    Line other = *this;
    other.q_ += k * q_stride_;
    other.material_ += k * material_stride_;
    if constexpr (holds_cells) other.held_.first -= k;
    return other;
  }
  SHARPWAVE_INLINE Line next() const { return along(1); }

  /// The line that runs k cells to the side of this one, along the rotated axis 1 or 2.
  SHARPWAVE_INLINE Plain beside(int across, int k) const {
    const int axis = rotated(across, 0, Axis);
    return through(q_ + k * q_layout_->stride(axis),
                   material_ + k * material_layout_->stride(axis));
  }

  /// The line through cell 0 along another axis.
  template <int Other>
  SHARPWAVE_INLINE Line<Eq, Real, Other> turned() const {
    return {q_, material_, q_layout_, material_layout_, {}};
  }

  /// This line, for a rare branch. What it reads is read again, and not kept from the usual path.
  SHARPWAVE_INLINE Plain afresh() const { return through(disguised(q_), disguised(material_)); }

  /// This line, which takes `Count` cells from its cell `first` on out of `states`.
  template <int Count, class State, int N>
  SHARPWAVE_INLINE auto with(const Vec<State, N>& states, int first) const {
    if constexpr (Count == 0) {
      return *this;
    } else {
      using Cells = HeldCells<State, Count>;
      return Line<Eq, Real, Axis, Cells>{q_, material_, q_layout_, material_layout_,
                                         Cells{states.entries, first}};
    }
  }

  /// Where cell 0 lies in its field.
  SHARPWAVE_INLINE const Stored<Real>* address() const { return q_; }

  SHARPWAVE_INLINE Real variable(int v, int k) const {
    if constexpr (holds_cells) {
      if (v < Held::variables && held_.has(k)) return held_[k].q[v];
    }
    return load<Real>(q_ + rotated(v, Eq::vector_variable, Axis) * pitch_ + k * q_stride_);
  }

  SHARPWAVE_INLINE Real material_field(int m, int k) const {
    if constexpr (holds_cells) {
      if (m < Held::materials && held_.has(k)) return held_[k].material[m];
    }
    return load<Real>(material_ + rotated(m, Eq::vector_material, Axis) * pitch_ +
                      k * material_stride_);
  }

  /// With the variables that no face sees.
  SHARPWAVE_INLINE CellState<Eq, Real> whole_state() const {
    CellState<Eq, Real> result{{}, material(0)};
    SHARPWAVE_UNROLL
    for (int v = 0; v < num_variables<Eq>; ++v) result.q[v] = variable(v, 0);
    return result;
  }

  SHARPWAVE_INLINE FaceVec<Eq, Real> q(int k) const {
    FaceVec<Eq, Real> result;
    SHARPWAVE_UNROLL
    for (int v = 0; v < num_face_variables<Eq>; ++v) result[v] = variable(v, k);
    return result;
  }

  SHARPWAVE_INLINE Vec<Real, num_materials<Eq>> material(int k) const {
    Vec<Real, num_materials<Eq>> result{};
    SHARPWAVE_UNROLL
    for (int m = 0; m < num_materials<Eq>; ++m) result[m] = material_field(m, k);
    return result;
  }

  SHARPWAVE_INLINE FaceState<Eq, Real> state(int k) const { return {q(k), material(k)}; }

  /// The material of cell -1 or cell 0, as it is at the face between them.
  SHARPWAVE_INLINE Vec<Real, num_materials<Eq>> face_material(int k) const {
    auto result = material(k);
    if constexpr (Eq::has_face_velocities)
      result[0] = of_flow(k < 0 ? FlowField::upper_velocity : FlowField::lower_velocity, k);
    return result;
  }

  SHARPWAVE_INLINE FaceState<Eq, Real> face_state(int k) const { return {q(k), face_material(k)}; }

  SHARPWAVE_INLINE Real of_flow(FlowField field, int k) const {
    return material_field(flow_component(num_materials<Eq>, Axis, field), k);
  }

  /// The `split_gain` of the axis before this one.
  SHARPWAVE_INLINE Real earlier_split_gain() const {
    if constexpr (Axis == 0) {
      return Real(0.0);
    } else {
      return material_field(flow_component(num_materials<Eq>, Axis - 1, FlowField::split_gain), 0);
    }
  }

  /// A CPU does not foresee the jump from the end of a strip to its next row.
  SHARPWAVE_INLINE void prefetch_variables() const { prefetch<num_variables<Eq>>(q_, pitch_); }
  SHARPWAVE_INLINE void prefetch_material() const {
    if constexpr (Eq::has_face_velocities) {
      SHARPWAVE_UNROLL
      for (int axis = 0; axis < Eq::dimension; ++axis) {
        const int lower = flow_component(num_materials<Eq>, axis, FlowField::lower_velocity);
        prefetch<2>(material_ + lower * pitch_, pitch_);
      }
    } else {
      prefetch<num_materials<Eq>>(material_, pitch_);
    }
  }

  /// Only for problems that have one: it is stored after the equation's own materials.
  SHARPWAVE_INLINE Real capacity(int k) const { return material_field(num_materials<Eq>, k); }

 private:
  template <class, class, int, class>
  friend class Line;

  SHARPWAVE_INLINE Line(const Stored<Real>* q, const Stored<Real>* material, const Layout* q_layout,
                        const Layout* material_layout, const Held& held)
      : q_(q),
        material_(material),
        pitch_(q_layout->pitch),
        q_stride_(q_layout->stride(Axis)),
        material_stride_(material_layout->stride(Axis)),
        q_layout_(q_layout),
        material_layout_(material_layout),
        held_(held) {}

  SHARPWAVE_INLINE Plain through(const Stored<Real>* q, const Stored<Real>* material) const {
    return {q, material, q_layout_, material_layout_, {}};
  }

  const Stored<Real>* q_;
  const Stored<Real>* material_;
  Offset pitch_;
  Offset q_stride_;
  Offset material_stride_;
  const Layout* q_layout_;
  const Layout* material_layout_;
  [[no_unique_address]] Held held_;
};

}  // namespace sharpwave
