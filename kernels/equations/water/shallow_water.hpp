// The shallow water equations (section 3.3 of the paper), for depth h and discharge (hu, hv):
//   h_t + div(h u) = 0,   (h u)_t + div(h u u) + grad(g h²/2) = -g h grad b.
#pragma once

#include "kernels/equations/water/water_rules.hpp"

namespace sharpwave {

/// The eigenvectors of Roe's average: two gravity waves, with a shear wave between them in 2D.
template <class Real, int Dim>
struct ShallowWaterBasis {
  using RidesAFlow = void;
  static constexpr int size = 1 + Dim;
  Vec<Real, Dim> velocity;
  Real c;
  Real inverse_2c;

  SHARPWAVE_INLINE Real speed(int p) const {
    if (p == 0) return velocity[0] - c;
    return p == Dim ? velocity[0] + c : velocity[0];
  }

  SHARPWAVE_INLINE Vec<Real, size> direction(int p) const {
    if constexpr (Dim == 1) {
      return {Real(1.0), speed(p)};
    } else {
      if (p == 1) return {Real(0.0), Real(0.0), Real(1.0)};
      return {Real(1.0), speed(p), velocity[1]};
    }
  }

  SHARPWAVE_INLINE Vec<Real, size> coordinates(const Vec<Real, size>& jump) const {
    Vec<Real, size> result;
    result[0] = mul_add(speed(Dim), jump[0], negated(jump[1]));
    result[Dim] = mul_add(negated(speed(0)), jump[0], jump[1]);
    if constexpr (Dim == 2) result[1] = mul_add(negated(velocity[1]), jump[0], jump[2]);
    return result;
  }

  SHARPWAVE_INLINE Vec<Real, size> displaced(Vec<Real, size> q, double share,
                                             const Vec<Real, size>& by) const {
    const Real rise = share * inverse_2c * (by[0] + by[Dim]);
    q[0] += rise;
    q[1] = mul_add(velocity[0], rise, mul_add(0.5 * share, by[Dim] - by[0], q[1]));
    if constexpr (Dim == 2) q[2] = mul_add(velocity[1], rise, mul_add(share, by[1], q[2]));
    return q;
  }

  SHARPWAVE_INLINE Vec<Real, size> decompose(const Vec<Real, size>& jump) const {
    auto strength = coordinates(jump);
    strength[0] *= inverse_2c;
    strength[Dim] *= inverse_2c;
    return strength;
  }

  /// The inverse of `decompose`.
  SHARPWAVE_INLINE Vec<Real, size> compose(const Vec<Real, size>& strength) const {
    Vec<Real, size> jump;
    jump[0] = strength[0] + strength[Dim];
    jump[1] = mul_add(velocity[0], jump[0], c * (strength[Dim] - strength[0]));
    if constexpr (Dim == 2) jump[2] = mul_add(velocity[1], jump[0], strength[1]);
    return jump;
  }
};

/// What the solvers share.
template <int Dim, class Number = double, class HasFriction = bool>
struct ShallowWater : Equation {
  using ParameterType = Number;
  using CellRules = WaterCells;
  using FaceRules = WaterFaces;
  using SideRules = WaterSides;
  static constexpr int dimension = Dim;
  static constexpr int size = 1 + Dim;
  static constexpr auto variables = first<size>(std::array{"h", "hu", "hv"});
  static constexpr std::array<MaterialField, 1> materials{{{"b", MaterialField::any_value, false}}};
  static constexpr auto derived_fields = first<size>(std::array{"surface", "u", "v"});
  static constexpr int vector_variable = 1;
  static constexpr const char* requirement = "the depth h cannot be negative";

  enum { h, hu };
  enum { b };

  Number gravity = 9.81;
  bool radial = false;  // in 1D: x is the distance from an axis of symmetry
  HasFriction has_friction{};

  template <class Real>
  using Side = State<Real, size, 1>;

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, Dim> discharge(const Side<Real>& side) const {
    Vec<Real, Dim> result;
    SHARPWAVE_UNROLL
    for (int d = 0; d < Dim; ++d) result[d] = side.q[hu + d];
    return result;
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, Dim> velocity(const Side<Real>& side) const {
    return quick_reciprocal(max(side.q[h], tiny_of<Real>)) * discharge(side);
  }

  template <class Real>
  SHARPWAVE_INLINE Real pressure(const Real& depth) const {
    return 0.5 * gravity * square(depth);
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, size> flux(const Side<Real>& side) const {
    auto u = velocity(side);
    Vec<Real, size> result;
    result[h] = side.q[hu];
    result[hu] = mul_add(side.q[hu], u[0], pressure(side.q[h]));
    if constexpr (Dim == 2) result[2] = side.q[hu] * u[1];
    return result;
  }

  template <class Real>
  SHARPWAVE_INLINE ShallowWaterBasis<Real, Dim> eigenvectors(const Side<Real>& left,
                                                             const Side<Real>& right) const {
    // For doubles, `reciprocals` may form a depth to the power 5/2, which must not underflow.
    constexpr auto least = by_precision<Real>(1e-110, tiny_of<float>);
    Vec<Real, 2> depths{max(left.q[h], least), max(right.q[h], least)};
    // Roe's weights are in the ratio of h + √(h_left h_right), which takes one root, not two.
    const Real root = quick_sqrt(depths[0] * depths[1]);
    const Real c = quick_sqrt(0.5 * gravity * (depths[0] + depths[1]));
    auto inverse =
        reciprocals(Vec<Real, 2>{root * mul_add(2.0, root, depths[0] + depths[1]), c + c});
    auto weighted = (root + depths[1]) * discharge(left) + (root + depths[0]) * discharge(right);
    return {inverse[0] * weighted, c, inverse[1]};
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 2> normal_velocities(const Side<Real>& left,
                                                  const Side<Real>& right) const {
    return {velocity(left)[0], velocity(right)[0]};
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 2> squared_celerities(const Side<Real>& left,
                                                   const Side<Real>& right) const {
    return {gravity * left.q[h], gravity * right.q[h]};
  }

  /// Upwinds the waves of either solver, with the entropy fix.
  template <WaveKind Kind, class Waves, class Real>
  SHARPWAVE_INLINE auto upwind_with_fans(const Waves& waves, const Side<Real>& left,
                                         const Side<Real>& right) const {
    auto result = upwind_dissipation<Kind>(waves);
    spread_sonic_fans(result, waves.basis, right.q - left.q, normal_velocities(left, right),
                      squared_celerities(left, right));
    return result;
  }

  /// The geometric source of radial symmetry, -(hU, hU²) / r, but for its part in the mass: see
  /// kernels/equations/water/radial.hpp.
  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 2> source(const Side<Real>& cell, const Real& r) const
      requires(Dim == 1) {
    if (!radial) return zeros<Real, 2>();
    return {Real(0.0), -cell.q[hu] / r * velocity(cell)[0]};
  }

  template <class Real>
  SHARPWAVE_INLINE Mask<Real> admissible(const Side<Real>& cell) const {
    return cell.q[h] >= 0.0;
  }

  template <class Real>
  SHARPWAVE_INLINE Mask<Real> trusts(const Side<Real>& cell, const Side<Real>& edge,
                                     Number top_speed) const {
    // A film that is lost in the round-off of the deepest water has no velocity to speak of.
    const Real margin = mul_add(-2.0, abs(edge.q[h] - cell.q[h]), cell.q[h]);
    constexpr auto thinness = by_precision<Real>(1e14, 1e6);
    return mul_add(Real(top_speed), Real(top_speed), -thinness * (gravity * margin)) < 0.0;
  }

  template <class Real>
  SHARPWAVE_INLINE Mask<Real> stays_admissible(const Side<Real>& cell,
                                               const Vec<Real, size>& face_flux, double outward,
                                               const Real& speed) const {
    // The bound on the momentum keeps a film beside deep water from being shot away.
    const Real reach = drain_limit * speed * cell.q[h];
    return all_of(outward * face_flux[h] <= reach, abs(face_flux[hu]) <= 10.0 * speed * reach);
  }

  /// On a flat bed. Over any other, see kernels/equations/water/thin_water.hpp.
  template <class Real>
  SHARPWAVE_INLINE FaceFluxes<Real, size> safe_fluxes(const Side<Real>& left,
                                                      const Side<Real>& right) const {
    const Real speed = max(abs(velocity(left)[0]) + sqrt(gravity * left.q[h]),
                           abs(velocity(right)[0]) + sqrt(gravity * right.q[h]));
    return rusanov(left.q, right.q, flux(left), flux(right), speed);
  }

  SHARPWAVE_INLINE double inertia(const Side<double>& cell) const { return cell.q[h]; }

  SHARPWAVE_INLINE Vec<double, size> derived(const Side<double>& cell) const {
    Vec<double, size> result{cell.q[h] + cell.material[b]};
    for (int d = 0; d < Dim; ++d) result[1 + d] = velocity(cell)[d];
    return result;
  }
};

}  // namespace sharpwave
