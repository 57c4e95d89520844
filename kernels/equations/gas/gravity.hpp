// A gas in a potential φ: (ρu)_t + ... = -ρ ∇φ, and E + ρφ is conserved.
//
// The potential is constant in each cell, and each cell bears the half of a face's step that is
// next to it. A cell's state is led hydrostatically to the face, so that an atmosphere at rest has
// no jump in its pressure there (after Käppeli and Mishra 2016).
#pragma once

#include "kernels/equations/gas/euler.hpp"
#include "kernels/methods/face.hpp"
#include "kernels/numbers/maths.hpp"

namespace sharpwave {

/// The arithmetic mean of two positive numbers over their logarithmic mean: atanh(f) / f, for
/// f = (b - a) / (b + a).
template <class Real>
SHARPWAVE_INLINE Real over_logarithmic_mean(const Real& f) {
  constexpr int terms = is_single<Real> ? 4 : 8;
  Real series(1.0 / (2 * terms - 1));
  SHARPWAVE_UNROLL
  for (int n = terms - 2; n >= 0; --n) series = mul_add(series, f * f, 1.0 / (2 * n + 1));
  auto is_large = abs(f) > 0.1;
  if (!SHARPWAVE_RARELY(any(is_large))) return series;
  return select(is_large, maths::log((1.0 + f) / (1.0 - f)) / (f + f), series);
}

template <int Dim>
struct GravityFaces : GasFaces<Dim> {
  /// Each cell's weight, and the work that is done on the mass which passes the face.
  template <class Eq, class Line, class Face>
  static SHARPWAVE_INLINE void adjust_shares(const Eq& equation, const Line& line, Face& face) {
    add_weight(equation, line, face.left.flux[Eq::rho], face);
  }

  /// Those of the classic scheme leave out the flux of their own cell.
  template <class Eq, class Line, class Face>
  static SHARPWAVE_INLINE void adjust_split_shares(const Eq& equation, const Line& line,
                                                   Face& face) {
    add_weight(equation, line, face.left.flux[Eq::rho] + line.variable(Eq::rho_u, -1), face);
  }

 private:
  template <class Eq, class Line, class Real, class Face>
  static SHARPWAVE_INLINE void add_weight(const Eq& equation, const Line& line, Real mass_flux,
                                          Face& face) {
    auto weight = equation.weights(line.state(-1), line.state(0));
    const Real work = 0.5 * mass_flux * (line.material_field(0, 0) - line.material_field(0, -1));
    face.left.flux[Eq::rho_u] += weight[0];
    face.right.flux[Eq::rho_u] += negated(weight[1]);
    face.left.flux[Eq::energy] += work;
    face.right.flux[Eq::energy] += negated(work);
  }
};

struct GravityCells : PlainCells {
  /// The work on mass that the scheme spreads uphill comes out of the gas's heat. A gas that is too
  /// cold to rise by a cell has not enough of that, and keeps a little.
  template <class Eq, class Real, int N>
  static SHARPWAVE_INLINE void adjust_euler_step(const Eq& /*equation*/, const auto& line,
                                                 const auto& /*sweep*/, const auto& /*sweeps*/,
                                                 Vec<Real, N>& q) {
    constexpr auto margin = by_precision<Real>(1e-10, 1e-5);
    auto is_cold = Eq::warmth(q) <= margin * q[Eq::rho] * q[Eq::energy];
    if (!SHARPWAVE_RARELY(any(is_cold))) return;
    const Real kinetic = q[Eq::energy] - 0.5 * Eq::warmth(q) / q[Eq::rho];
    const Real heat = 0.5 * Eq::warmth(line.q(0)) / line.q(0)[Eq::rho];
    q[Eq::energy] = select(is_cold, (1 + margin) * kinetic + 0.01 * heat, q[Eq::energy]);
  }
};

template <int Dim, class Solver = EulerSolver, class Number = double>
struct EulerInPotential : Euler<Dim, Solver, Number, 1> {
  using Base = Euler<Dim, Solver, Number, 1>;
  using CellRules = GravityCells;
  using FaceRules = GravityFaces<Dim>;
  static constexpr std::array<MaterialField, 1> materials{{{"potential"}}};
  template <class Real>
  using Side = State<Real, Dim + 2, 1>;

  /// ∫ ρ dφ over the two half cells beside a face.
  ///
  /// Wherever the temperature θ = p / ρ is linear in φ, as in isothermal and isentropic layers, the
  /// mean density between two points is exactly the logarithmic mean of p over that of θ. That
  /// departs from the plain mean by less than (Δφ / θ)². A larger departure is no atmosphere's.
  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 2> weights(const Side<Real>& left, const Side<Real>& right) const {
    auto l = this->gas(left);
    auto r = this->gas(right);
    const Real rise = right.material[0] - left.material[0];
    auto inverse = reciprocals(Vec<Real, 2>{l.p + r.p, l.c2 + r.c2});
    const Real of_pressure = (r.p - l.p) * inverse[0];
    const Real of_heat = (r.c2 - l.c2) * inverse[1];
    const Real excess = over_logarithmic_mean(of_heat) /
                            (over_logarithmic_mean(of_pressure) * (1.0 - of_pressure * of_heat)) *
                            (1.0 - of_heat * of_heat) -
                        1.0;
    const Real bound = min(square(2 * this->gamma * rise * inverse[1]), 0.5);
    const Real kept = max(min(abs(excess), 2.0 * bound - abs(excess)), 0.0);
    const Real half = 0.5 * rise * (1.0 + select(excess < 0.0, -kept, kept));
    return {half * left.q[0], half * right.q[0]};
  }

  /// What each cell gains on an isentrope to the face, at its own velocity.
  template <class Real>
  SHARPWAVE_INLINE Vec<Vec<Real, Dim + 2>, 2> to_face(const Side<Real>& left,
                                                      const Side<Real>& right) const {
    const auto compressed = [&](const Side<Real>& side, const Real& pressure) {
      auto gas = this->gas(side);
      const Real share = max(pressure, -0.9 * gas.p) / (this->gamma * gas.p);
      auto gain = share * side.q;
      gain[Base::energy] = share * (side.q[Base::energy] + gas.p);
      return gain;
    };
    auto weight = weights(left, right);
    return {compressed(left, -weight[0]), compressed(right, weight[1])};
  }
};

}  // namespace sharpwave
