// A system from the problem file, q_t + f(q)_x + A(q) q_x = 0, with the HLL solver on the file's
// bounds for the speeds. Across a face, A is integrated along the straight path (Parés 2006).
//
// `Formulas` is written by src/equations/custom_code.cpp. Its functions take the axis, and the
// variables as they are rotated to it.
#pragma once

#include "kernels/numbers/fixed.hpp"
#include "kernels/numbers/maths.hpp"
#include "kernels/riemann/equation.hpp"
#include "kernels/riemann/hll.hpp"
#include "kernels/riemann/interface.hpp"
#include "kernels/riemann/safeguard.hpp"

namespace sharpwave {

template <class Formulas, class Number = double, int Axis = 0>
struct Custom : Equation {
  using ParameterType = Number;
  static constexpr int dimension = Formulas::dimension;
  static constexpr int size = Formulas::variables;
  static constexpr std::array<const char*, size> variables{};  // only the host knows the names
  static constexpr std::array<MaterialField, Formulas::materials> materials{};
  static constexpr int vector_variable = Formulas::vector;
  static constexpr bool has_directions = true;
  static constexpr bool has_sloping_material = Formulas::flux_has_material;
  static constexpr bool knows_waves = size == 1 && !has_sloping_material;
  static constexpr bool solves_interfaces = Formulas::is_linear && Formulas::flux_is_linear &&
                                            Formulas::materials > 0 && size > 1 && size <= 12 &&
                                            Formulas::has_matrix != Formulas::flux_has_material;

  Vec<Number, Formulas::numbers> numbers;

  template <class Real>
  using Side = State<Real, size, Formulas::materials>;

  template <int Other>
  SHARPWAVE_INLINE Custom<Formulas, Number, Other> along() const {
    return {{}, numbers};
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, size> flux(const Side<Real>& side) const
      requires(!Formulas::has_matrix) {
    return f(side);
  }

  template <class Real>
  SHARPWAVE_INLINE Dissipation<Real, size> dissipation(const Side<Real>& left,
                                                       const Side<Real>& right) const
      requires(!Formulas::has_matrix) {
    auto sum = f(right) - f(left);
    auto result = hll(left, right, sum, bounds(left, right));
    if constexpr (solves_interfaces) {
      auto both = at_interface(left, right, fluctuations_from(sum, result));
      result.difference = both.right_going - both.left_going;
    }
    return result;
  }

  /// Each cell takes its share with its own material in A.
  template <class Real>
  SHARPWAVE_INLINE Fluctuations<Real, size> fluctuations(const Side<Real>& left,
                                                         const Side<Real>& right) const
      requires(Formulas::has_matrix) {
    auto result = shares(left, right, bounds(left, right));
    if constexpr (solves_interfaces) result = at_interface(left, right, result);
    return result;
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, size> total_fluctuation(const Side<Real>& lower,
                                                     const Side<Real>& upper,
                                                     const Profile<Real, size>& q) const
      requires(Formulas::has_matrix) {
    auto material = has_sloping_material ? 0.5 * (lower.material + upper.material) : lower.material;
    if constexpr (Formulas::is_linear) {
      return total(lower, upper, material);
    } else {
      return f(upper) - f(lower) + across_cell([&](double xi) {
               return times_matrix({q.value(xi), material}, q.slope(xi));
             });
    }
  }

  /// The two waves of HLL, or the one of a scalar equation.
  template <class Real>
  SHARPWAVE_INLINE auto waves(const Side<Real>& left, const Side<Real>& right) const {
    auto s = bounds(left, right);
    auto jump = moving_part(right.q - left.q);
    auto sum = total(left, right, 0.5 * (left.material + right.material));
    if constexpr (size == 1) {
      const Real secant = sum[0] / select(jump[0] == 0.0, 1.0, jump[0]);
      return split(ScalarBasis<Real>{max(s[0], min(secant, s[1]))}, jump);
    } else {
      const Real gap = s[1] - s[0];
      auto slow = select(gap > by_precision<Real>(1e-6, 1e-3) * max(abs(s[0]), abs(s[1])),
                         1.0 / gap * (s[1] * jump - sum), 0.5 * jump);
      return plain_waves<Real, size, 2>({slow, jump - slow}, s);
    }
  }

  template <class Real>
  SHARPWAVE_INLINE Mask<Real> admissible(const Side<Real>& cell) const
      requires(Formulas::has_admissible) {
    return Formulas::admissible(Fixed<Axis>(), cell, numbers.entries)[0] > 0.0;
  }

  template <class Real>
  SHARPWAVE_INLINE Mask<Real> trusts(const Side<Real>& /*cell*/, const Side<Real>& edge,
                                     Number /*top_speed*/) const {
    return admissible(edge);
  }

  /// A stage is a mean of such states, one for each face. Less the cell's own flux, which cancels
  /// between two faces, they lie close to the cell's state wherever the flow is smooth.
  template <class Real>
  SHARPWAVE_INLINE Mask<Real> stays_admissible(const Side<Real>& cell,
                                               const Vec<Real, size>& face_flux, double outward,
                                               const Real& speed) const {
    auto excess = Formulas::has_matrix ? face_flux : face_flux - f(cell);
    const Real share = -outward / max(drain_limit * speed, tiny_of<Real>);
    return admissible(Side<Real>{mul_add(share, excess, cell.q), cell.material});
  }

  template <class Real>
  SHARPWAVE_INLINE FaceFluxes<Real, size> safe_fluxes(const Side<Real>& left,
                                                      const Side<Real>& right) const
      requires(Formulas::has_admissible) {
    auto s = bounds(left, right);
    const Real speed = max(abs(s[0]), abs(s[1]));
    if constexpr (Formulas::has_matrix) {
      auto solution = shares(left, right, {-speed, speed});
      return {solution.left_going, -1.0 * solution.right_going, speed};
    } else {
      return rusanov(moving_part(left.q), moving_part(right.q), f(left), f(right), speed);
    }
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, size> f(const Side<Real>& side) const {
    return Formulas::flux(Fixed<Axis>(), side, numbers.entries);
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, size> times_matrix(const Side<Real>& side,
                                                const Vec<Real, size>& slope) const {
    return Formulas::times_matrix(Fixed<Axis>(), side, numbers.entries, slope);
  }

  /// Δf + ∫ A dq
  template <class Real, class Material>
  SHARPWAVE_INLINE Vec<Real, size> total(const Side<Real>& left, const Side<Real>& right,
                                         const Material& material) const {
    auto jump = right.q - left.q;
    if constexpr (!Formulas::has_matrix) {
      return f(right) - f(left);
    } else if constexpr (Formulas::is_linear) {
      return f(right) - f(left) + times_matrix({left.q, material}, jump);
    } else {
      return f(right) - f(left) + across_cell([&](double xi) {
               return times_matrix({0.5 * (left.q + right.q) + xi * jump, material}, jump);
             });
    }
  }

  /// A variable with no flux and an empty row, such as a bed, is not smeared.
  template <class Real>
  SHARPWAVE_INLINE Vec<Real, size> moving_part(Vec<Real, size> q) const {
    SHARPWAVE_UNROLL
    for (int v = 0; v < size; ++v) {
      if ((Formulas::moving(Fixed<Axis>()) >> v & 1U) == 0) q[v] = Real(0.0);
    }
    return q;
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 2> bounds(const Side<Real>& left, const Side<Real>& right) const {
    const auto at = [&](const Side<Real>& side) {
      return Formulas::speeds(Fixed<Axis>(), side, numbers.entries);
    };
    // `min` and `max` would hide a speed that is NaN.
    const auto wider = [](const Vec<Real, 2>& a, const Vec<Real, 2>& b) {
      const Real nothing = 0.0 * ((a[0] + b[0]) + (a[1] + b[1]));
      return Vec<Real, 2>{min(a[0], b[0]) + nothing, max(a[1], b[1])};
    };
    auto s = wider(at(left), at(right));
    if constexpr (size == 1) {  // a flux that is not convex is fastest between the two states
      SHARPWAVE_UNROLL
      for (int n = 1; n < 4; ++n) {
        auto q = 0.25 * n * left.q + 0.25 * (4 - n) * right.q;
        s = wider(s, at({q, 0.5 * (left.material + right.material)}));
      }
    }
    return s;
  }

  /// Replaces HLL's fluctuations where the material jumps, if the medium is at rest on both sides.
  /// What is split is the jump in what stays continuous: the flux if it holds the material, else q.
  template <class Real>
  SHARPWAVE_INLINE Fluctuations<Real, size> at_interface(const Side<Real>& left,
                                                         const Side<Real>& right,
                                                         Fluctuations<Real, size> result) const {
    Mask<Real> applies(false);
    SHARPWAVE_UNROLL
    for (int m = 0; m < Formulas::materials; ++m)
      applies = applies || !(left.material[m] == right.material[m]);
    if (!SHARPWAVE_RARELY(any(applies))) return result;

    auto below = bounds(left, left);
    auto above = bounds(right, right);
    applies = applies && abs(below[0] + below[1]) < by_precision<Real>(1e-9, 1e-5) * below[1] &&
              abs(above[0] + above[1]) < by_precision<Real>(1e-9, 1e-5) * above[1];
    const auto times = [&](const Side<Real>& side, const Vec<Real, size>& q) {
      return total(Side<Real>{zeros<Real, size>(), side.material}, Side<Real>{q, side.material},
                   side.material);
    };
    const Real slowness[] = {1.0 / below[1], 1.0 / above[1]};
    auto jump = Formulas::flux_has_material ? f(right) - f(left) : right.q - left.q;
    auto to_left = left_going_part(
        jump, [&](const Vec<Real, size>& q) { return slowness[0] * times(left, q); },
        [&](const Vec<Real, size>& q) { return slowness[1] * times(right, q); });
    auto to_right = jump - to_left;
    if constexpr (!Formulas::flux_has_material) {
      to_left = times(left, to_left);
      to_right = times(right, to_right);
    }
    result.left_going = select(applies, to_left, result.left_going);
    result.right_going = select(applies, to_right, result.right_going);
    return result;
  }

  template <class Real>
  SHARPWAVE_INLINE Dissipation<Real, size> hll(const Side<Real>& left, const Side<Real>& right,
                                               const Vec<Real, size>& sum,
                                               const Vec<Real, 2>& speeds) const {
    auto result = hlle(moving_part(right.q - left.q), sum, speeds);
    result.difference[0] = mul_add(0.0, speeds[0], result.difference[0]);  // keeps that NaN
    // With no vector, nothing says that the waves are as slow along a diagonal as along an axis.
    if constexpr (vector_variable < 0)
      return {result.difference, result.flow + result.sound, Real(0.0)};
    return result;
  }

  template <class Real>
  SHARPWAVE_INLINE Fluctuations<Real, size> shares(const Side<Real>& left, const Side<Real>& right,
                                                   const Vec<Real, 2>& speeds) const {
    const auto with = [&](const auto& material) {
      auto sum = total(left, right, material);
      return fluctuations_from(sum, hll(left, right, sum, speeds));
    };
    auto result = with(left.material);
    result.right_going = with(right.material).right_going;
    return result;
  }
};

}  // namespace sharpwave
