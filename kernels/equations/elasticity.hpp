// Elastic waves in a layered rod, ε_t - u_x = 0 and (rho u)_t - σ(ε, x)_x = 0 (section 3.2 of
// the paper), with the f-wave solver of LeVeque (2002).
#pragma once

#include "kernels/equation.hpp"
#include "kernels/equations/sound_basis.hpp"

namespace sharpwave {

/// σ = K ε
struct LinearStress {
  template <class Real>
  static SHARPWAVE_INLINE Real stress(const Real& strain, const Real& modulus) {
    return modulus * strain;
  }
  template <class Real>
  static SHARPWAVE_INLINE Real stiffness(const Real& /*stress*/, const Real& modulus) {
    return modulus;
  }
};

/// σ = exp(K ε) - 1
struct ExponentialStress {
  template <class Real>
  static SHARPWAVE_INLINE Real stress(const Real& strain, const Real& modulus) {
    return expm1(modulus * strain);
  }
  template <class Real>
  static SHARPWAVE_INLINE Real stiffness(const Real& stress, const Real& modulus) {
    return modulus * (stress + 1.0);
  }
};

template <class Law>
struct Elasticity : Equation {
  static constexpr int dimension = 1;
  static constexpr WaveKind wave_kind = WaveKind::f_waves;
  static constexpr std::array variables{"strain", "momentum"};
  static constexpr std::array<MaterialField, 2> materials{
      {{"rho", MaterialField::positive}, {"K", MaterialField::positive}}};
  static constexpr std::array derived_fields{"stress", "velocity"};
  static constexpr int vector_variable = 1;

  enum { strain, momentum };
  enum { rho, modulus };

  template <class Real>
  using Side = State<Real, 2, 2>;

  /// A side whose stress is known. The exponential is most of this solver's work.
  template <class Real>
  struct Stressed {
    Real stress, velocity, rho, c;
  };

  template <class Real>
  SHARPWAVE_INLINE Stressed<Real> evaluate(const Side<Real>& side) const {
    const Real stress = Law::stress(side.q[strain], side.material[modulus]);
    const Real volume = 1.0 / side.material[rho];
    return {stress, side.q[momentum] * volume, side.material[rho],
            sqrt(Law::stiffness(stress, side.material[modulus]) * volume)};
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

  SHARPWAVE_INLINE Vec<double, 2> derived(const Side<double>& cell) const {
    return {evaluate(cell).stress, evaluate(cell).velocity};
  }

  SHARPWAVE_INLINE double inertia(const Side<double>& cell) const { return cell.material[rho]; }
};

}  // namespace sharpwave
