// Advection, q_t + u q_x + v q_y + w q_z = 0, with a velocity that varies in space.
#pragma once

#include "kernels/grid/face_velocity.hpp"
#include "kernels/methods/rest.hpp"
#include "kernels/riemann/equation.hpp"

namespace sharpwave {

template <int Dim>
struct AdvectionFaces : PlainFaces {
  /// u q_x = (u q)_x - q u_x
  static SHARPWAVE_INLINE void adjust_shares(const auto& equation, const auto& line, auto& face) {
    face.left.flux = face.left.flux - equation.flux(line.face_state(-1));
    face.right.flux = face.right.flux - equation.flux(line.face_state(0));
  }

  template <class Line>
  static SHARPWAVE_INLINE void adjust_split_change(const Line& line, const auto& sweep,
                                                   auto& change) {
    if constexpr (Dim > 1) {
      // The sweeps so far have changed the amount of fluid in the cell, and what this one brings
      // in is diluted in that amount (Easter 1993). Then the whole step conserves q.
      using Real = typename Line::Real;
      const Real capacity = sweep.has_capacity ? line.capacity(0) : Real(1.0);
      const Real gain = sweep.own_gain * line.of_flow(FlowField::split_gain, 0) +
                        sweep.earlier_gain * line.earlier_split_gain();
      change.residual = capacity / mul_add(sweep.dt, gain, capacity) * change.residual;
      change.cfl_rate += max(-gain, 0.0);
    }
  }
};

template <int Dim>
struct Advection : Equation {
  using CellRules = DropsFaintTraces;
  using FaceRules = AdvectionFaces<Dim>;
  static constexpr int dimension = Dim;
  static constexpr std::array variables{"q"};
  static constexpr auto materials = first<Dim>(std::array<MaterialField, 3>{{{"u"}, {"v"}, {"w"}}});
  static constexpr int vector_material = 0;
  static constexpr bool conservative = false;
  static constexpr bool has_face_velocities = true;

  template <class Real>
  using Side = State<Real, 1, Dim>;

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 1> flux(const Side<Real>& side) const {
    return side.material[0] * side.q;
  }

  template <class Real>
  SHARPWAVE_INLINE auto waves(const Side<Real>& left, const Side<Real>& right) const {
    return split(ScalarBasis<Real>{0.5 * (left.material[0] + right.material[0])}, right.q - left.q);
  }

  /// The jump moves into each cell at the velocity on that cell's side of the face.
  template <class Real>
  SHARPWAVE_INLINE Fluctuations<Real, 1> fluctuations(const Side<Real>& left,
                                                      const Side<Real>& right) const {
    const Real u_left = left.material[0];
    const Real u_right = right.material[0];
    auto jump = right.q - left.q;
    return {min(u_left, 0.0) * jump, max(u_right, 0.0) * jump, max(abs(u_left), abs(u_right)),
            Real(0.0)};
  }
};

}  // namespace sharpwave
