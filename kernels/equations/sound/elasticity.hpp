// Elastic waves in a layered body, ε_t - div u = 0 and (rho u)_t - grad σ(ε, x) = 0: the p-system
// (section 3.2 of the paper), with the f-wave solver of LeVeque (2002).
#pragma once

#include "kernels/equations/sound/sound_basis.hpp"
#include "kernels/equations/sound/sound_rules.hpp"
#include "kernels/equations/sound/stress_law.hpp"

namespace sharpwave {

template <int Dim, class IsExponential = bool, class Number = double>
struct Elasticity : SoundEquation<false> {
  using MaterialRules = MixedModulus<0, 1>;
  using ParameterType = Number;
  static constexpr int dimension = Dim;
  static constexpr WaveKind wave_kind = WaveKind::f_waves;
  static constexpr auto variables = first<1 + Dim>(
      std::array{"strain", Dim == 1 ? "momentum" : "momentum_x", "momentum_y", "momentum_z"});
  static constexpr std::array<MaterialField, 2> materials{
      {{"rho", MaterialField::positive}, {"K", MaterialField::positive}}};
  static constexpr auto derived_fields = first<1 + Dim>(
      std::array{"stress", Dim == 1 ? "velocity" : "velocity_x", "velocity_y", "velocity_z"});
  static constexpr int idle_variables = Dim - 1;

  static constexpr const char* requirement =
      "the stress must rise with the strain, so 1 + 2 beta K strain must be positive";

  enum { strain, momentum };
  enum { rho, modulus };

  StressLaw<IsExponential, Number> law;

  template <class Real>
  using Side = State<Real, 2, 2>;
  template <class Real>
  using Cell = State<Real, 1 + Dim, 2>;

  /// A side whose stress is known. The exponential is most of this solver's work.
  template <class Real>
  struct Stressed {
    Real stress, velocity, rho, c;
    Real s, rest_impedance;
  };

  template <class Real>
  SHARPWAVE_INLINE Stressed<Real> evaluate(const Side<Real>& side) const {
    const auto& m = side.material;
    const Real s = m[modulus] * side.q[strain];
    const Real stress = law.stress(s);
    const Real volume = 1.0 / m[rho];
    return {stress, side.q[momentum] * volume,
            m[rho], sqrt(m[modulus] * law.slope(s, stress) * volume),
            s,      sqrt(m[rho] * m[modulus])};
  }

  template <class Real>
  SHARPWAVE_INLINE Stressed<Real> evaluate(const Stressed<Real>& side) const {
    return side;
  }

  template <class AnySide>
  SHARPWAVE_INLINE auto flux(const AnySide& side) const {
    auto known = evaluate(side);
    return Vec<decltype(known.stress), 2>{negated(known.velocity), negated(known.stress)};
  }

  template <class AnySide>
  SHARPWAVE_INLINE auto eigenvectors(const AnySide& left, const AnySide& right) const {
    auto l = evaluate(left);
    auto r = evaluate(right);
    return SoundBasis<decltype(l.c), true>::between(l.rho, l.c, r.rho, r.c);
  }

  template <class AnySide>
  SHARPWAVE_INLINE auto waves(const AnySide& left, const AnySide& right) const {
    return split(eigenvectors(left, right), flux(right) - flux(left));
  }

  template <class AnySide>
  SHARPWAVE_INLINE auto fluctuations(const AnySide& left, const AnySide& right) const {
    return sound_fluctuations<wave_kind>(waves(left, right));
  }

  template <class AnySide>
  SHARPWAVE_INLINE auto sound(const AnySide& side) const {
    auto known = evaluate(side);
    const auto inverse = 1.0 / (known.rho * known.rest_impedance);
    return Sound<decltype(known.c)>{negated(known.s), known.velocity, known.rest_impedance,
                                    square(known.rest_impedance) * inverse,
                                    known.c * square(known.rho) * inverse};
  }

  /// The jump in the variables for jumps in -K ε and in Z u, where sound at rest has this speed.
  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 2> sound_jump(const Vec<Real, 2>& material, const Real& speed,
                                           const Real& pressure, const Real& zu) const {
    auto inverse = reciprocals(Vec<Real, 2>{material[modulus], speed});
    return {negated(pressure) * inverse[0], zu * inverse[1]};
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 2> sound_flux(const Vec<Real, 2>& /*material*/, const Real& pressure,
                                           const Real& velocity) const {
    return {negated(velocity), pressure};
  }

  SHARPWAVE_INLINE double compression_energy(double pressure, double level) const {
    return law.work(-level, -pressure);
  }

  template <class Real>
  SHARPWAVE_INLINE Mask<Real> admissible(const Cell<Real>& cell) const {
    return 2 * law.beta * cell.material[modulus] * cell.q[strain] > -1.0;
  }

  SHARPWAVE_INLINE Vec<double, 1 + Dim> derived(const Cell<double>& cell) const {
    Vec<double, 1 + Dim> result{law.stress(cell.material[modulus] * cell.q[strain])};
    for (int d = 0; d < Dim; ++d) result[1 + d] = cell.q[momentum + d] / cell.material[rho];
    return result;
  }

  SHARPWAVE_INLINE double inertia(const Cell<double>& cell) const { return cell.material[rho]; }
};

}  // namespace sharpwave
