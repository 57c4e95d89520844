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
  static SHARPWAVE_INLINE Real stiffness(const Real& /*strain*/, const Real& modulus) {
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
  static SHARPWAVE_INLINE Real stiffness(const Real& strain, const Real& modulus) {
    return modulus * (stress(strain, modulus) + 1.0);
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

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 2> derived(const Side<Real>& side) const {
    return {Law::stress(side.q[strain], side.material[modulus]),
            side.q[momentum] * (1.0 / side.material[rho])};
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 2> flux(const Side<Real>& side) const {
    auto stress_and_velocity = derived(side);
    return {-stress_and_velocity[1], -stress_and_velocity[0]};
  }

  template <class Real>
  SHARPWAVE_INLINE Real sound_speed(const Side<Real>& side) const {
    return sqrt(Law::stiffness(side.q[strain], side.material[modulus]) *
                (1.0 / side.material[rho]));
  }

  template <class Real>
  SHARPWAVE_INLINE SoundBasis<Real, true> eigenvectors(const Side<Real>& left,
                                                       const Side<Real>& right) const {
    return SoundBasis<Real, true>::between(left.material[rho], sound_speed(left),
                                           right.material[rho], sound_speed(right));
  }

  template <class Real>
  SHARPWAVE_INLINE auto waves(const Side<Real>& left, const Side<Real>& right) const {
    return split(eigenvectors(left, right), flux(right) - flux(left));
  }

  template <class Real>
  SHARPWAVE_INLINE auto fluctuations(const Side<Real>& left, const Side<Real>& right) const {
    return sound_fluctuations<wave_kind>(waves(left, right));
  }

  SHARPWAVE_INLINE double inertia(const Side<double>& cell) const { return cell.material[rho]; }
};

}  // namespace sharpwave
