// The Riemann solvers for shallow water. The q-wave solvers, Roe's and HLLE, are for a flat bed.
// The f-wave solver takes the bed's source as well.
#pragma once

#include "kernels/equations/water/shallow_water.hpp"
#include "kernels/equations/water/smooth_bed.hpp"
#include "kernels/numbers/fixed.hpp"
#include "kernels/riemann/hll.hpp"

namespace sharpwave {

template <int Dim, class UsesHlle = bool, class Number = double, class HasFriction = bool>
struct ShallowWaterRoe : ShallowWater<Dim, Number, HasFriction> {
  UsesHlle uses_hlle{};

  template <class Side>
  SHARPWAVE_INLINE auto waves(const Side& left, const Side& right) const {
    return split(this->eigenvectors(left, right), right.q - left.q);
  }

  template <class Real>
  SHARPWAVE_INLINE auto dissipation(const State<Real, 1 + Dim, 1>& left,
                                    const State<Real, 1 + Dim, 1>& right) const {
    auto roe = waves(left, right);
    if (!uses_hlle) return this->template upwind_with_fans<WaveKind::q_waves>(roe, left, right);
    auto speeds = einfeldt_speeds(roe.basis, this->normal_velocities(left, right),
                                  this->squared_celerities(left, right));
    return hlle(right.q - left.q, flux_jump(*this, left, right), speeds);
  }
};

template <int Dim, class IsFlat = Fixed<false>, class Number = double, class HasFriction = bool>
struct ShallowWaterFWave : ShallowWater<Dim, Number, HasFriction> {
  using SmoothSourceRules = BedRules;
  static constexpr WaveKind wave_kind = WaveKind::f_waves;
  // By the type, since nvcc's two passes disagree on a conversion here.
  static constexpr bool interface_source_vanishes = std::is_same_v<IsFlat, Fixed<true>>;
  /// In floats, the round-off of g h² / 2 would be a steady force that stirs an ocean at rest.
  static constexpr bool gauges_pressure = is_single<Number> && !interface_source_vanishes;
  IsFlat is_flat{};

  /// The rise of the bed across a face, as far as water stands against it: a shore is a wall.
  template <class Side>
  SHARPWAVE_INLINE auto bed_step(const Side& left, const Side& right) const {
    if (is_flat) return decltype(max(left.q[0], right.q[0]))(0.0);
    return max(-right.q[this->h],
               min(right.material[this->b] - left.material[this->b], left.q[this->h]));
  }

  /// -g h b_x
  template <class Real>
  SHARPWAVE_INLINE auto bed_source(const Vec<Real, 1 + Dim>& q, const Real& slope) const {
    auto result = zeros<Real, 1 + Dim>();
    if (!is_flat) result[this->hu] = -this->gravity * q[this->h] * slope;
    return result;
  }

  /// That source, integrated across the face's step in the bed.
  template <class Side>
  SHARPWAVE_INLINE auto interface_source(const Side& left, const Side& right) const {
    return bed_source(0.5 * (left.q + right.q), bed_step(left, right));
  }

  /// What a rise of the bed takes from the state of a lake at rest.
  template <class Real>
  SHARPWAVE_INLINE auto rest_offset(const Real& rise) const {
    auto result = zeros<Real, 1 + Dim>();
    result[this->h] = rise;
    return result;
  }

  /// The flux of a side, with the pressure measured from that of a cell.
  template <class Side>
  SHARPWAVE_INLINE auto gauged_flux(const Side& side, const Side& cell) const
      requires(gauges_pressure) {
    auto result = this->flux(side);
    result[this->hu] =
        mul_add(side.q[this->hu], this->velocity(side)[0],
                0.5 * this->gravity * (side.q[0] + cell.q[0]) * (side.q[0] - cell.q[0]));
    return result;
  }

  /// Less the interface source, and exactly 0 under a level surface.
  template <class Side>
  SHARPWAVE_INLINE auto gauged_flux_jump(const Side& left, const Side& right) const
      requires(gauges_pressure) {
    auto jump = gauged_flux(right, right) - gauged_flux(left, left);
    jump[this->hu] += 0.5 * this->gravity * (left.q[0] + right.q[0]) *
                      ((right.q[0] - left.q[0]) + bed_step(left, right));
    return jump;
  }

  template <class Side>
  SHARPWAVE_INLINE auto waves(const Side& left, const Side& right) const {
    return split(this->eigenvectors(left, right), flux_jump(*this, left, right));
  }

  template <class Side>
  SHARPWAVE_INLINE auto dissipation(const Side& left, const Side& right) const {
    return this->template upwind_with_fans<wave_kind>(waves(left, right), left, right);
  }
};

}  // namespace sharpwave
