// The two sound waves at a face between two materials, shared by acoustics and elasticity.
#pragma once

#include "kernels/riemann/fluctuations.hpp"

namespace sharpwave {

/// The left-going wave is an eigenvector of the left material, and the right-going wave one of
/// the right material: (Z_left, -1) and (Z_right, 1) for pressure and velocity, or, if
/// `OfStrain`, (1, Z_left) and (1, -Z_right) for strain and momentum.
template <class Real, bool OfStrain>
struct SoundBasis {
  static constexpr int size = 2;
  Real c_left, c_right;
  Real z_left, z_right;
  Real inverse_z_sum;

  static SHARPWAVE_INLINE SoundBasis between(const Real& rho_l, const Real& c_l, const Real& rho_r,
                                             const Real& c_r) {
    return {c_l, c_r, rho_l * c_l, rho_r * c_r, quick_reciprocal(rho_l * c_l + rho_r * c_r)};
  }

  SHARPWAVE_INLINE Real speed(int p) const { return p == 0 ? negated(c_left) : c_right; }

  SHARPWAVE_INLINE Vec<Real, 2> direction(int p) const {
    if constexpr (OfStrain) {
      return {Real(1.0), p == 0 ? z_left : negated(z_right)};
    } else {
      return {p == 0 ? z_left : z_right, Real(p == 0 ? -1.0 : 1.0)};
    }
  }

  SHARPWAVE_INLINE Vec<Real, 2> decompose(const Vec<Real, 2>& jump) const {
    if constexpr (OfStrain) {
      return inverse_z_sum * Vec<Real, 2>{mul_add(z_right, jump[0], jump[1]),
                                          mul_add(z_left, jump[0], negated(jump[1]))};
    } else {
      return inverse_z_sum * Vec<Real, 2>{mul_add(negated(z_right), jump[1], jump[0]),
                                          mul_add(z_left, jump[1], jump[0])};
    }
  }
};

/// Nothing flows through a medium at rest, so each wave's side is known beforehand.
template <WaveKind Kind, class Basis, class Real>
SHARPWAVE_INLINE Fluctuations<Real, 2> sound_fluctuations(const Waves<Basis, Real>& waves) {
  Vec<Real, 2> amount = waves.strength;
  if constexpr (Kind == WaveKind::q_waves) {
    amount = {waves.basis.speed(0) * amount[0], waves.basis.speed(1) * amount[1]};
  }
  return {amount[0] * waves.basis.direction(0), amount[1] * waves.basis.direction(1), Real(0.0),
          max(waves.basis.c_left, waves.basis.c_right)};
}

}  // namespace sharpwave
