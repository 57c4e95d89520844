// The Euler equations of an ideal gas, for density, momentum and total energy, with the solvers of
// Roe (1981), HLLE, and HLLC (Toro, Spruce and Speares 1994).
#pragma once

#include "kernels/equations/shock_sensor.hpp"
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
  Real static_enthalpy;  // c² / (γ - 1)
  Real inverse_2c;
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
    r[last] = p == 1 ? kinetic()
                     : mul_add(p == 0 ? negated(c) : c, velocity[0], kinetic() + static_enthalpy);
    return r;
  }

  SHARPWAVE_INLINE Vec<Real, size> decompose(const Vec<Real, size>& jump) const {
    Vec<Real, size> strength;
    Real heat = mul_add(kinetic(), jump[0], jump[last]);
    SHARPWAVE_UNROLL
    for (int d = 0; d < Dim; ++d) {
      heat = mul_add(negated(velocity[d]), jump[1 + d], heat);
      strength[1 + d] = mul_add(negated(velocity[d]), jump[0], jump[1 + d]);
    }
    const Real compression = pressure_scale * heat;  // Δp / c²
    const Real push = inverse_2c * strength[1];      // ρ Δu / 2c
    strength[0] = mul_add(0.5, compression, negated(push));
    strength[1] = jump[0] - compression;
    strength[last] = mul_add(0.5, compression, push);
    return strength;
  }

  /// The inverse of `decompose`.
  SHARPWAVE_INLINE Vec<Real, size> compose(const Vec<Real, size>& strength) const {
    const Real compression = strength[0] + strength[last];
    Vec<Real, size> jump;
    jump[0] = compression + strength[1];
    jump[last] = mul_add(kinetic(), jump[0], static_enthalpy * compression);
    SHARPWAVE_UNROLL
    for (int d = 0; d < Dim; ++d) {
      const Real push = d == 0 ? c * (strength[last] - strength[0]) : strength[1 + d];  // ρ Δu
      jump[1 + d] = mul_add(velocity[d], jump[0], push);
      jump[last] = mul_add(velocity[d], push, jump[last]);
    }
    return jump;
  }
};

template <int Dim, class Solver = EulerSolver>
struct Euler : Equation {
  static constexpr int dimension = Dim;
  static constexpr int size = Dim + 2;
  static constexpr auto variables = [] {
    auto names = first<size>(std::array{"rho", "rho_u", "rho_v", "rho_w", ""});
    names[size - 1] = "energy";
    return names;
  }();
  static constexpr auto derived_fields = first<1 + Dim>(std::array{"p", "u", "v", "w"});
  static constexpr int vector_variable = 1;
  static constexpr bool steadies_shocks = Dim > 1;
  static constexpr const char* requirement = "density and pressure must be positive";

  enum { rho, rho_u, energy = size - 1 };

  double gamma = 1.4;
  Solver solver{};

  template <class Real>
  using Side = State<Real, size, 0>;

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
    const Real volume = 1.0 / side.q[rho];
    auto u = volume * momentum(side.q);
    const Real p = (gamma - 1) * mul_add(-0.5, dot(u, momentum(side.q)), side.q[energy]);
    return {u, p, max(gamma * p * volume, tiny), (side.q[energy] + p) * volume};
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
    weights = 1.0 / (weights[0] + weights[1]) * weights;
    auto u = weights[0] * l.u + weights[1] * r.u;
    // This form of (γ - 1) (H - u²/2) has no cancellation in a cold, fast gas.
    const Real c2 = mul_add(weights[0] * weights[1], 0.5 * (gamma - 1) * dot(r.u - l.u, r.u - l.u),
                            weights[0] * l.c2 + weights[1] * r.c2);
    const Real c = sqrt(c2);
    const Real inverse_c2 = 1.0 / c2;
    return {u, c, 1 / (gamma - 1) * c2, 0.5 * inverse_c2 * c, (gamma - 1) * inverse_c2};
  }

  template <class Real>
  SHARPWAVE_INLINE auto waves(const Side<Real>& left, const Side<Real>& right) const {
    return split(eigenvectors(left, right), right.q - left.q);
  }

  /// Where HLLC must give way to HLLE. Roe's solver is left as Clawpack has it.
  template <class Line>
  SHARPWAVE_INLINE auto needs_damping(const Line& line) const {
    return solver == EulerSolver::hllc ? meets_a_shock_sideways(*this, line)
                                       : Mask<typename Line::Real>(false);
  }

  template <class Real>
  SHARPWAVE_INLINE Dissipation<Real, size> dissipation(
      const Side<Real>& left, const Side<Real>& right,
      const Mask<Real>& damps = Mask<Real>(false)) const {
    auto roe = eigenvectors(left, right);
    auto jump = right.q - left.q;
    Vec<Real, 2> u{gas(left).u[0], gas(right).u[0]};
    Vec<Real, 2> c2{gas(left).c2, gas(right).c2};
    if (solver == EulerSolver::roe) {
      auto result = upwind_dissipation<wave_kind>(split(roe, jump));
      spread_sonic_fans(result, roe, jump, u, c2);
      return result;
    }
    auto speeds = einfeldt_speeds(roe, u, c2);
    if (solver == EulerSolver::hlle) return hlle(jump, flux(right) - flux(left), speeds);
    auto result = hllc(left, right, speeds);
    if (steadies_shocks && SHARPWAVE_RARELY(any(damps))) {
      result.difference =
          select(damps, hlle(jump, flux(right) - flux(left), speeds).difference, result.difference);
    }
    return result;
  }

  template <class Real>
  SHARPWAVE_INLINE Mask<Real> admissible(const Side<Real>& cell) const {
    return cell.q[rho] > 0.0 && warmth(cell.q) > 0.0;
  }

  template <class Real>
  SHARPWAVE_INLINE Mask<Real> trusts(const Side<Real>& cell, const Side<Real>& edge,
                                     double /*top_speed*/) const {
    return edge.q[rho] > 0.1 * cell.q[rho] && warmth(edge.q) > 1e-3 * warmth(cell.q);
  }

  template <class Real>
  SHARPWAVE_INLINE Mask<Real> can_spare(const Side<Real>& cell, const Vec<Real, size>& face_flux,
                                        double outward, const Real& speed) const {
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

  /// A moving wall changes the velocity of the gas beyond it, and not its pressure.
  SHARPWAVE_INLINE void keep_heat(const Side<double>& before, Side<double>& after) const {
    after.q[energy] += 0.5 * (warmth(before.q) - warmth(after.q)) / after.q[rho];
  }

  SHARPWAVE_INLINE Vec<double, 1 + Dim> derived(const Side<double>& cell) const {
    Vec<double, 1 + Dim> result{gas(cell).p};
    for (int d = 0; d < Dim; ++d) result[1 + d] = gas(cell).u[d];
    return result;
  }

 private:
  /// 2 ρ p / (γ - 1): the sign of the pressure, without a division.
  template <class Real>
  static SHARPWAVE_INLINE Real warmth(const Vec<Real, size>& q) {
    return mul_add(q[rho] + q[rho], q[energy], negated(dot(momentum(q), momentum(q))));
  }

  /// The state between a wave at speed s and the contact. `mass` is the flux through that wave.
  template <class Real>
  SHARPWAVE_INLINE Vec<Real, size> star_state(const Side<Real>& side, const Real& s,
                                              const Real& mass, const Real& contact) const {
    auto g = gas(side);
    const Real inverse_gap = 1.0 / (s - contact);
    const Real slip = (contact - g.u[0]) * inverse_gap;
    auto star = (s - g.u[0]) * inverse_gap * side.q;
    star[rho_u] += mass * slip;
    star[energy] += mul_add(mass, contact, g.p) * slip;
    return star;
  }

  template <class Real>
  SHARPWAVE_INLINE Dissipation<Real, size> hllc(const Side<Real>& left, const Side<Real>& right,
                                                const Vec<Real, 2>& s) const {
    auto l = gas(left);
    auto r = gas(right);
    const Real mass_left = left.q[rho] * (s[0] - l.u[0]);
    const Real mass_right = right.q[rho] * (s[1] - r.u[0]);
    const Real contact =
        ((r.p - l.p) + (mass_left * l.u[0] - mass_right * r.u[0])) / (mass_left - mass_right);
    auto star_left = star_state(left, s[0], mass_left, contact);
    auto star_right = star_state(right, s[1], mass_right, contact);
    return {(abs(s[0]) * (star_left - left.q) + abs(s[1]) * (right.q - star_right)) +
                abs(contact) * (star_right - star_left),
            0.5 * abs(s[0] + s[1]), 0.5 * (s[1] - s[0])};
  }
};

}  // namespace sharpwave
