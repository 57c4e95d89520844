// Acoustics in a varying medium, p_t + K div u = 0 and u_t + grad p / rho = 0, with K = rho c²
// (section 3.1 of the paper). The Riemann solver is exact.
#pragma once

#include "kernels/equations/sound/sound_basis.hpp"
#include "kernels/equations/sound/sound_rules.hpp"

namespace sharpwave {

template <int Dim>
struct Acoustics : SoundEquation<true> {
  using MaterialRules = MixedModulus<1, 2>;
  static constexpr int dimension = Dim;
  static constexpr auto variables = first<1 + Dim>(std::array{"p", "u", "v", "w"});
  static constexpr std::array<MaterialField, 2> materials{
      {{"rho", MaterialField::positive}, {"c", MaterialField::positive}}};
  static constexpr std::array derived_fields{"energy"};
  static constexpr int idle_variables = Dim - 1;  // sound leaves the velocity along a face alone
  static constexpr bool conservative = false;

  enum { p, u };
  enum { rho, c };

  template <class Real>
  using Side = State<Real, 2, 2>;

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 2> flux(const Side<Real>& side) const {
    const auto& m = side.material;
    return {m[rho] * m[c] * m[c] * side.q[u], quick_quotient(side.q[p], m[rho])};
  }

  template <class Real>
  SHARPWAVE_INLINE SoundBasis<Real, false> eigenvectors(const Side<Real>& left,
                                                        const Side<Real>& right) const {
    return SoundBasis<Real, false>::between(left.material[rho], left.material[c],
                                            right.material[rho], right.material[c]);
  }

  template <class Real>
  SHARPWAVE_INLINE auto waves(const Side<Real>& left, const Side<Real>& right) const {
    return split(eigenvectors(left, right), right.q - left.q);
  }

  template <class Real>
  SHARPWAVE_INLINE auto fluctuations(const Side<Real>& left, const Side<Real>& right) const {
    return sound_fluctuations<wave_kind>(waves(left, right));
  }

  /// These two are equal but for rounding. Each is formed from its own side, or at a strong
  /// contrast the stiffer material would magnify the other's round-off.
  template <class Real>
  SHARPWAVE_INLINE MiddleStates<Real, 2> middle_states(const Side<Real>& left,
                                                       const Side<Real>& right) const {
    auto w = waves(left, right);
    return {mul_add(w.strength[0], w.basis.direction(0), left.q),
            mul_add(negated(w.strength[1]), w.basis.direction(1), right.q), Real(0.0),
            max(left.material[c], right.material[c])};
  }

  template <class Real>
  SHARPWAVE_INLINE Sound<Real> sound(const Side<Real>& side) const {
    return {side.q[p], side.q[u], side.material[rho] * side.material[c], side.material[c],
            Real(1.0)};
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 2> sound_flux(const Vec<Real, 2>& material, const Real& pressure,
                                           const Real& velocity) const {
    return flux(Side<Real>{{pressure, velocity}, material});
  }

  SHARPWAVE_INLINE double compression_energy(double pressure, double level) const {
    return 0.5 * square(pressure - level);
  }

  SHARPWAVE_INLINE double inertia(const State<double, 1 + Dim, 2>& /*cell*/) const { return 1.0; }

  SHARPWAVE_INLINE Vec<double, 1> derived(const State<double, 1 + Dim, 2>& cell) const {
    const auto& m = cell.material;
    double energy = square(cell.q[p] / m[c]) / m[rho];
    for (int d = 0; d < Dim; ++d) energy += m[rho] * square(cell.q[u + d]);
    return {0.5 * energy};
  }
};

}  // namespace sharpwave
