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
  static constexpr bool guards_thin_layers =
      has_sloping_material || (size > 1 && Formulas::materials > 0);
  static constexpr bool knows_waves = size == 1 && !has_sloping_material;
  /// Whether the flux or else q itself is continuous where the material jumps, and it pays to know.
  static constexpr bool matches_impedances = size > 1 && size <= 12 && Formulas::materials > 0 &&
                                             (Formulas::has_matrix
                                                  ? Formulas::is_linear &&
                                                        Formulas::flux_is_linear &&
                                                        !Formulas::flux_has_material
                                                  : Formulas::flux_has_material);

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
    if constexpr (Formulas::flux_has_material) {
      auto jumps = material_jumps(left, right);
      if (SHARPWAVE_RARELY(any(jumps))) {
        auto between = flux_between_media(left, right, jumps);
        result.difference = select(jumps, (f(left) + f(right)) - 2.0 * between, result.difference);
      }
    }
    if constexpr (matches_impedances) {
      auto both = fluctuations_from(sum, result);
      if (auto applies = match_impedances(left, right, both); any(applies))
        result.difference = select(applies, both.right_going - both.left_going, result.difference);
    }
    return result;
  }

  /// Each cell takes its share with its own material in A.
  template <class Real>
  SHARPWAVE_INLINE Fluctuations<Real, size> fluctuations(const Side<Real>& left,
                                                         const Side<Real>& right) const
      requires(Formulas::has_matrix) {
    auto result = shares(left, right, bounds(left, right));
    if constexpr (matches_impedances) match_impedances(left, right, result);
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
    const Real speed = top_speed(left, right);
    if constexpr (Formulas::has_matrix) {
      auto solution = shares(left, right, {-speed, speed});
      return {solution.left_going, -1.0 * solution.right_going, speed};
    } else {
      auto safe = rusanov(moving_part(left.q), moving_part(right.q), f(left), f(right), speed);
      if constexpr (Formulas::flux_has_material) {
        if (auto jumps = material_jumps(left, right); any(jumps))
          safe.left = safe.right = select(jumps, flux_between_media(left, right, jumps), safe.left);
      }
      return safe;
    }
  }

  template <class Real>
  SHARPWAVE_INLINE auto inverse_matrix(const Side<Real>& side, double slow) const {
    const Real least = 0.1 * slow * top_speed(side, side);
    return [inverse = inverse_above(jacobian(side), least)](const Vec<Real, size>& flux_jump) {
      return times(inverse, flux_jump);
    };
  }

  template <class Real>
  SHARPWAVE_INLINE Matrix<Real, size> jacobian(const Side<Real>& side) const {
    return matrix_of<Real, size>([&](const Vec<Real, size>& slope) {
      return Formulas::times_jacobian(Fixed<Axis>(), side, numbers.entries, slope);
    });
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

  template <class Real>
  SHARPWAVE_INLINE Real top_speed(const Side<Real>& left, const Side<Real>& right) const {
    auto s = bounds(left, right);
    return max(abs(s[0]), abs(s[1]));
  }

  /// Whether some field changes by more than this share.
  template <class Real>
  static SHARPWAVE_INLINE Mask<Real> material_jumps(const Side<Real>& left, const Side<Real>& right,
                                                    double share = 0.05) {
    Mask<Real> jumps(false);
    SHARPWAVE_UNROLL
    for (int m = 0; m < Formulas::materials; ++m) {
      jumps = jumps || abs(right.material[m] - left.material[m]) >
                           share * max(abs(left.material[m]), abs(right.material[m]));
    }
    return jumps;
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, size> hll_flux(const Side<Real>& left, const Side<Real>& right,
                                            const Vec<Real, 2>& speeds) const {
    return centred(f(left), f(right), hll(left, right, f(right) - f(left), speeds)).flux;
  }

  /// Where the material jumps, each side's waves are those of its own medium. So nothing crosses
  /// into one that has no flux.
  template <class Real>
  SHARPWAVE_OUTLINE Vec<Real, size> flux_between_media(Side<Real> left, Side<Real> right,
                                                       [[maybe_unused]] Mask<Real> jumps) const {
    const auto in_left = [&](const Vec<Real, size>& q) { return Side<Real>{q, left.material}; };
    const auto in_right = [&](const Vec<Real, size>& q) { return Side<Real>{q, right.material}; };
    if constexpr (size == 1) {
      const auto within = [&](const Side<Real>& a, const Side<Real>& b) {
        return hll_flux(a, b, bounds(a, b))[0];
      };
      const Real step = abs(right.q[0] - left.q[0]) +
                        abs(f(right)[0] - f(left)[0]) / max(top_speed(left, right), tiny_of<Real>);
      return {transmitted_flux([&](const Real& q) { return within(left, in_left({q})); },
                               [&](const Real& q) { return within(in_right({q}), right); },
                               0.5 * (left.q[0] + right.q[0]), step, jumps)};
    } else {
      auto s = bounds(left, right);
      auto own =
          Vec<Real, 2>{-top_speed(left, in_left(right.q)), top_speed(in_right(left.q), right)};
      return hll_flux(left, right, select(s[0] > 0.0 || s[1] < 0.0, s, own));
    }
  }

  /// Replaces the fluctuations where the material changes, if waves run both ways on both sides,
  /// and tells where that is.
  template <class Real>
  SHARPWAVE_INLINE Mask<Real> match_impedances(const Side<Real>& left, const Side<Real>& right,
                                               Fluctuations<Real, size>& result) const {
    // A nonlinear system keeps HLL, and its entropy fix, in a medium that varies smoothly.
    auto applies = material_jumps(left, right, Formulas::flux_is_linear ? 0.0 : 0.05);
    if (!SHARPWAVE_RARELY(any(applies))) return applies;
    auto below = bounds(left, left);
    auto above = bounds(right, right);
    const auto drifts_within = [&](double share) {
      return abs(below[0] + below[1]) < share * below[1] - share * below[0] &&
             abs(above[0] + above[1]) < share * above[1] - share * above[0];
    };
    applies = applies && drifts_within(0.5);

    Matrix<Real, size> signs[] = {rough_sign(jacobian(left), below),
                                  rough_sign(jacobian(right), above)};
    if constexpr (size > 2) {
      auto is_sharp =
          applies && material_jumps(left, right) && drifts_within(by_precision<Real>(1e-9, 1e-5));
      for (int n = 0; n < 2 && any(is_sharp); ++n) signs[n] = sharpened_sign(signs[n], is_sharp);
    }
    auto jump = Formulas::has_matrix ? right.q - left.q : f(right) - f(left);
    auto to_left = left_going_part(jump, signs[0], signs[1]);
    auto to_right = jump - to_left;
    if constexpr (Formulas::has_matrix) {
      to_left = Formulas::times_jacobian(Fixed<Axis>(), left, numbers.entries, to_left);
      to_right = Formulas::times_jacobian(Fixed<Axis>(), right, numbers.entries, to_right);
    }
    result.left_going = select(applies, to_left, result.left_going);
    result.right_going = select(applies, to_right, result.right_going);
    return applies;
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
