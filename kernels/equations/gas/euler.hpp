// The Euler equations of an ideal gas, for density, momentum and total energy, with the solvers of
// Roe (1981), HLLE, and HLLC (Toro, Spruce and Speares 1994).
#pragma once

#include "kernels/equations/gas/gas_sides.hpp"
#include "kernels/equations/gas/shock_sensor.hpp"
#include "kernels/riemann/equation.hpp"
#include "kernels/riemann/hll.hpp"
#include "kernels/riemann/safeguard.hpp"

namespace sharpwave {

enum class EulerSolver { roe, hlle, hllc };

/// The eigenvectors of Roe's average: sound, the contact, the shear waves, and sound.
template <class Real, int Dim>
struct EulerBasis {
  using RidesAFlow = void;
  static constexpr int size = Dim + 2;
  static constexpr int last = size - 1;
  Vec<Real, Dim> velocity;
  Real c;
  Real work;            // c / (γ - 1)
  Real pressure_scale;  // (γ - 1) / c²

  SHARPWAVE_INLINE Real kinetic() const { return 0.5 * dot(velocity, velocity); }

  SHARPWAVE_INLINE Real speed(int p) const {
    if (p == 0) return velocity[0] - c;
    return p == last ? velocity[0] + c : velocity[0];
  }

  SHARPWAVE_INLINE Vec<Real, size> direction(int p) const {
    auto r = zeros<Real, size>();
    if (p >= 2 && p < last) {
      r[p] = Real(1.0);
      r[last] = velocity[p - 1];
      return r;
    }
    r[0] = Real(1.0);
    r[1] = speed(p);
    SHARPWAVE_UNROLL
    for (int d = 1; d < Dim; ++d) r[1 + d] = velocity[d];
    r[last] =
        p == 1 ? kinetic() : mul_add(p == 0 ? negated(c) : c, velocity[0], kinetic() + work * c);
    return r;
  }

  /// Those of sound and of the contact are energies.
  SHARPWAVE_INLINE Vec<Real, size> coordinates(const Vec<Real, size>& jump) const {
    Vec<Real, size> result;
    Real heat = mul_add(kinetic(), jump[0], jump[last]);  // Δp / (γ - 1)
    SHARPWAVE_UNROLL
    for (int d = 0; d < Dim; ++d) {
      heat = mul_add(negated(velocity[d]), jump[1 + d], heat);
      result[1 + d] = mul_add(negated(velocity[d]), jump[0], jump[1 + d]);
    }
    const Real push = result[1];  // ρ Δu
    result[0] = mul_add(negated(work), push, heat);
    result[1] = mul_add(work * c, jump[0], negated(heat));
    result[last] = mul_add(work, push, heat);
    return result;
  }

  SHARPWAVE_INLINE Vec<Real, size> displaced(Vec<Real, size> q, double share,
                                             const Vec<Real, size>& by) const {
    const Real heat = by[0] + by[last];
    const Real mass = share * pressure_scale * mul_add(0.5, heat, by[1]);
    q[0] += mass;
    q[last] = mul_add(kinetic(), mass, mul_add(0.5 * share, heat, q[last]));
    SHARPWAVE_UNROLL
    for (int d = 0; d < Dim; ++d) {
      const Real push =
          d == 0 ? 0.5 * share * (pressure_scale * c) * (by[last] - by[0]) : share * by[1 + d];
      q[1 + d] = mul_add(velocity[d], mass, q[1 + d] + push);
      q[last] = mul_add(velocity[d], push, q[last]);
    }
    return q;
  }

  SHARPWAVE_INLINE Vec<Real, size> decompose(const Vec<Real, size>& jump) const {
    auto strength = coordinates(jump);
    strength[0] *= 0.5 * pressure_scale;
    strength[1] *= pressure_scale;
    strength[last] *= 0.5 * pressure_scale;
    return strength;
  }

  /// The inverse of `decompose`.
  SHARPWAVE_INLINE Vec<Real, size> compose(const Vec<Real, size>& strength) const {
    const Real compression = strength[0] + strength[last];
    Vec<Real, size> jump;
    jump[0] = compression + strength[1];
    jump[last] = mul_add(kinetic(), jump[0], work * c * compression);
    SHARPWAVE_UNROLL
    for (int d = 0; d < Dim; ++d) {
      const Real push = d == 0 ? c * (strength[last] - strength[0]) : strength[1 + d];  // ρ Δu
      jump[1 + d] = mul_add(velocity[d], jump[0], push);
      jump[last] = mul_add(velocity[d], push, jump[last]);
    }
    return jump;
  }
};

template <int Dim, class Solver = EulerSolver, class Number = double, int Materials = 0>
struct Euler : Equation {
  using ParameterType = Number;
  using FaceRules = GasFaces<Dim>;
  using SideRules = GasSides;
  static constexpr int dimension = Dim;
  static constexpr int size = Dim + 2;
  static constexpr auto variables = [] {
    auto names = first<size>(std::array{"rho", "rho_u", "rho_v", "rho_w", ""});
    names[size - 1] = "energy";
    return names;
  }();
  static constexpr auto derived_fields = first<1 + Dim>(std::array{"p", "u", "v", "w"});
  static constexpr int vector_variable = 1;
  static constexpr const char* requirement = "density and pressure must be positive";

  enum { rho, rho_u, energy = size - 1 };

  Number gamma = 1.4;
  Solver solver{};

  template <class Real>
  using Side = State<Real, size, Materials>;

  template <class Real>
  struct Gas {
    Vec<Real, Dim> u;
    Real p;
    Real c2;
    Real enthalpy;
  };

  template <class Real>
  static SHARPWAVE_INLINE Vec<Real, Dim> momentum(const Vec<Real, size>& q) {
    Vec<Real, Dim> result;
    SHARPWAVE_UNROLL
    for (int d = 0; d < Dim; ++d) result[d] = q[rho_u + d];
    return result;
  }

  template <class Real>
  SHARPWAVE_INLINE Gas<Real> gas(const Side<Real>& side) const {
    const Real volume = quick_reciprocal(side.q[rho]);
    auto u = volume * momentum(side.q);
    const Real p = (gamma - 1) * mul_add(-0.5, dot(u, momentum(side.q)), side.q[energy]);
    return {u, p, max(gamma * volume * p, tiny_of<Real>), (side.q[energy] + p) * volume};
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, size> flux(const Side<Real>& side) const {
    auto g = gas(side);
    auto result = g.u[0] * side.q;
    result[rho] = side.q[rho_u];
    result[rho_u] = mul_add(g.u[0], side.q[rho_u], g.p);
    result[energy] = side.q[rho_u] * g.enthalpy;
    return result;
  }

  template <class Real>
  SHARPWAVE_INLINE EulerBasis<Real, Dim> eigenvectors(const Side<Real>& left,
                                                      const Side<Real>& right) const {
    auto l = gas(left);
    auto r = gas(right);
    auto weights = roe_weights(left.q[rho], right.q[rho]);
    weights = quick_reciprocal(weights[0] + weights[1]) * weights;
    auto u = weights[0] * l.u + weights[1] * r.u;
    // This form of (γ - 1) (H - u²/2) has no cancellation in a cold, fast gas.
    const Real c2 = mul_add(weights[0] * weights[1], 0.5 * (gamma - 1) * dot(r.u - l.u, r.u - l.u),
                            weights[0] * l.c2 + weights[1] * r.c2);
    const Real c = quick_sqrt(c2);
    return {u, c, quick_quotient(1, gamma - 1) * c, quick_quotient(gamma - 1, c2)};
  }

  template <class Real>
  SHARPWAVE_INLINE auto waves(const Side<Real>& left, const Side<Real>& right) const {
    return split(eigenvectors(left, right), right.q - left.q);
  }

  SHARPWAVE_INLINE bool uses_hllc() const { return solver == EulerSolver::hllc; }

  template <class Real>
  SHARPWAVE_INLINE FaceFlux<Real, size> face_flux(
      const Side<Real>& left, const Side<Real>& right,
      const Mask<Real>& damps = Mask<Real>(false)) const {
    if (!uses_hllc()) return centred(flux(left), flux(right), dissipation(left, right));
    auto speeds = signal_speeds(left, right);
    auto result = hllc(left, right, speeds);
    if (FaceRules::damps_faces && SHARPWAVE_RARELY(any(damps))) {
      auto damped = hlle(right.q - left.q, flux(right) - flux(left), speeds);
      result.flux = select(damps, centred(flux(left), flux(right), damped).flux, result.flux);
    }
    return result;
  }

  template <class Real>
  SHARPWAVE_INLINE Dissipation<Real, size> dissipation(
      const Side<Real>& left, const Side<Real>& right,
      const Mask<Real>& damps = Mask<Real>(false)) const {
    auto jump = right.q - left.q;
    if (solver == EulerSolver::roe) {
      auto roe = eigenvectors(left, right);
      auto result = upwind_dissipation<wave_kind>(split(roe, jump));
      spread_sonic_fans(result, roe, jump, {gas(left).u[0], gas(right).u[0]},
                        {gas(left).c2, gas(right).c2});
      return result;
    }
    auto speeds = signal_speeds(left, right);
    auto damped = hlle(jump, flux(right) - flux(left), speeds);
    if (solver == EulerSolver::hlle) return damped;
    auto difference = mul_add(-2.0, hllc(left, right, speeds).flux, flux(left) + flux(right));
    return {select(damps, damped.difference, difference), damped.flow, damped.sound};
  }

  template <class Real>
  SHARPWAVE_INLINE Mask<Real> admissible(const Side<Real>& cell) const {
    return all_of(cell.q[rho] > 0.0, warmth(cell.q) > 0.0);
  }

  template <class Real>
  SHARPWAVE_INLINE Mask<Real> trusts(const Side<Real>& cell, const Side<Real>& edge,
                                     Number /*top_speed*/) const {
    // The solver needs the edge's pressure too.
    return all_of(edge.q[rho] > 0.1 * cell.q[rho],
                  edge.q[rho] * gas(edge).p > 5e-4 * (gamma - 1) * warmth(cell.q));
  }

  template <class Real>
  SHARPWAVE_INLINE Mask<Real> stays_admissible(const Side<Real>& cell,
                                               const Vec<Real, size>& face_flux, double outward,
                                               const Real& speed) const {
    return admissible(Side<Real>{mul_add(drain_limit * speed, cell.q, -outward * face_flux), {}});
  }

  template <class Real>
  SHARPWAVE_INLINE FaceFluxes<Real, size> safe_fluxes(const Side<Real>& left,
                                                      const Side<Real>& right) const {
    const Real speed =
        max(abs(gas(left).u[0]) + sqrt(gas(left).c2), abs(gas(right).u[0]) + sqrt(gas(right).c2));
    return rusanov(left.q, right.q, flux(left), flux(right), speed);
  }

  SHARPWAVE_INLINE double inertia(const Side<double>& cell) const { return cell.q[rho]; }

  SHARPWAVE_INLINE Vec<double, 1 + Dim> derived(const Side<double>& cell) const {
    Vec<double, 1 + Dim> result{gas(cell).p};
    for (int d = 0; d < Dim; ++d) result[1 + d] = gas(cell).u[d];
    return result;
  }

  /// 2 ρ p / (γ - 1): the sign of the pressure, without a division.
  template <class Real>
  static SHARPWAVE_INLINE Real warmth(const Vec<Real, size>& q) {
    return mul_add(q[rho] + q[rho], q[energy], negated(dot(momentum(q), momentum(q))));
  }

 private:
  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 2> signal_speeds(const Side<Real>& left,
                                              const Side<Real>& right) const {
    return einfeldt_speeds(eigenvectors(left, right), Vec<Real, 2>{gas(left).u[0], gas(right).u[0]},
                           Vec<Real, 2>{gas(left).c2, gas(right).c2});
  }

  /// The flux of the gas that lies on the face: that upwind of the contact, as its outer wave has
  /// left it. If that wave is swept away too, it has left it unchanged.
  template <class Real>
  SHARPWAVE_INLINE FaceFlux<Real, size> hllc(const Side<Real>& left, const Side<Real>& right,
                                             const Vec<Real, 2>& s) const {
    auto l = gas(left);
    auto r = gas(right);
    // The fluxes of mass through the two waves.
    const Real mass_left = left.q[rho] * (s[0] - l.u[0]);
    const Real mass_right = right.q[rho] * (s[1] - r.u[0]);
    const Real contact = quick_quotient((r.p - l.p) + (mass_left * l.u[0] - mass_right * r.u[0]),
                                        mass_left - mass_right);

    auto is_left = contact >= 0.0;
    const Real wave = select(is_left, s[0], s[1]);
    const Real mass = select(is_left, mass_left, mass_right);
    auto u = select(is_left, l.u, r.u);
    const Real p = select(is_left, l.p, r.p);
    const Real heat = select(is_left, left.q[energy], right.q[energy]);
    const Real star_u = select(wave * contact > 0.0, u[0], contact);
    const Real star_p = mul_add(mass, star_u - u[0], p);
    const Real share = quick_quotient(star_u, wave - star_u);

    Vec<Real, size> result;
    result[rho] = share * mass;
    result[rho_u] = mul_add(result[rho], star_u, star_p);
    SHARPWAVE_UNROLL
    for (int d = 1; d < Dim; ++d) result[rho_u + d] = result[rho] * u[d];
    result[energy] = share * mul_add(star_p, wave, mul_add(heat, wave - u[0], negated(p * u[0])));
    return {result, 0.5 * abs(s[0] + s[1]), 0.5 * (s[1] - s[0])};
  }
};

}  // namespace sharpwave
