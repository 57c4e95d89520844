// What acoustics and elasticity add to the scheme.
#pragma once

#include "kernels/equations/sound/classic_sound.hpp"
#include "kernels/equations/sound/sound_side.hpp"
#include "kernels/equations/sound/transmitted.hpp"
#include "kernels/grid/column.hpp"
#include "kernels/grid/energy_job.hpp"
#include "kernels/methods/rest.hpp"
#include "kernels/reconstruction/form.hpp"
#include "kernels/riemann/line.hpp"

namespace sharpwave {

/// K is the product of the density and the other field to these powers, and a cell holds the means
/// of the density and of 1 / K: see docs/media.md.
template <int DensityPower, int OtherPower>
struct MixedModulus {
  static constexpr bool is_mixed = true;
  static constexpr std::array modulus_powers{DensityPower, OtherPower};

  static SHARPWAVE_INLINE void to_means(double* m) {
    m[1] = 1 / ((DensityPower == 1 ? m[0] : 1.0) * m[1] * (OtherPower == 2 ? m[1] : 1.0));
  }
  static SHARPWAVE_INLINE bool from_means(double* m) {
    const bool is_positive = m[0] > 0 && m[1] > 0;
    const double power = 1 / ((DensityPower == 1 ? m[0] : 1.0) * m[1]);
    m[1] = OtherPower == 2 ? sqrt(power) : power;
    return is_positive;
  }
};

template <bool IsLinear>
struct SoundMethods {
  using ClassicScheme = ClassicSound;
  /// With a nonlinear law, `characteristic` is the form that has one-sided stencils.
  template <class Weno, Reconstruction Form>
  using Characteristic =
      std::conditional_t<IsLinear, Transmitted<Weno>,
                         TransmittedNonlinear<Weno, Form == Reconstruction::characteristic &&
                                                        std::is_same_v<Weno, Weno5>>>;
};

template <bool OfStrain>
struct SoundSides : PlainSides {
  static SHARPWAVE_INLINE double mirror_sign(const GhostColumn& column) {
    return column.has(SoundSide::gives_pressure) ? -1.0 : 1.0;
  }

  /// The ghost cell holds a wall's mirror image. That of a free surface has the opposite sign. To
  /// either this adds twice the wave that the side's signal makes.
  template <class Eq>
  static SHARPWAVE_INLINE void drive_mirror(const Eq& equation, const Field& q,
                                            const Field& material, const GhostColumn& column,
                                            int depth) {
    const Index3 ghost = column.ghost(depth);
    auto cell = read_state<Eq>(q, material, ghost);
    const double sign = mirror_sign(column);
    double compression = column.value(depth, SoundSide::pressure);
    if constexpr (OfStrain) compression /= -cell.material[1];  // -p / K
    const Entry motion = q(Eq::vector_variable + column.side.axis, ghost);
    q(0, ghost).set(sign * cell.q[0] + 2 * compression);
    motion.set(sign * motion +
               2 * equation.inertia(cell) * column.value(depth, SoundSide::velocity));
  }
};

/// The job's level is a pressure.
struct SoundEnergy {
  /// A cell as a face normal to `axis` sees it.
  template <class Eq>
  static SHARPWAVE_INLINE auto sound(const Eq& equation, const EnergyJob& job, const Index3& cell,
                                     int axis) {
    return equation.sound(
        FaceState<Eq, double>{{job.q(0, cell), job.q(Eq::vector_variable + axis, cell)},
                              read_cell<num_materials<Eq>>(job.material, cell)});
  }

  /// The terms after the energy are 1 / K, p / K, rho and rho u.
  template <class Eq>
  static SHARPWAVE_INLINE double term(const Eq& equation, const EnergyJob& job,
                                      EnergyJob::Term term, const Index3& cell) {
    auto here = sound(equation, job, cell, 0);
    double value = 1 / (here.impedance * here.speed);
    if (term == EnergyJob::compression) value *= here.pressure;
    if (term >= EnergyJob::mass) value = job.material(0, cell);
    if (term >= EnergyJob::momentum_x)
      value *= sound(equation, job, cell, term - EnergyJob::momentum_x).velocity;
    if (term != EnergyJob::energy) return value;
    value *= equation.compression_energy(here.pressure, job.level);
    SHARPWAVE_UNROLL
    for (int axis = 0; axis < Eq::dimension; ++axis) {
      const double velocity = sound(equation, job, cell, axis).velocity - job.drift[axis];
      value += 0.5 * job.material(0, cell) * square(velocity);
    }
    return value;
  }

  /// Of the wave that runs in one direction.
  static SHARPWAVE_INLINE double flux(const auto& equation, const EnergyJob& job,
                                      const Index3& cell, int axis, double direction,
                                      double drift) {
    auto here = sound(equation, job, cell, axis);
    // For a nonlinear law, the pressure of a linear wave that stores the same energy.
    const double size = sqrt(2 * equation.compression_energy(here.pressure, job.level));
    const double pressure = here.pressure < job.level ? -size : size;
    const double wave = pressure + direction * here.impedance * (here.velocity - drift);
    return here.stiffening * square(wave) / (4 * here.impedance);
  }
};

/// The base of both. One with a linear law is for pressure and velocity, the other for strain and
/// momentum.
template <bool IsLinear>
struct SoundEquation : Equation {
  using CellRules = DropsFaintTraces;
  using SideRules = SoundSides<!IsLinear>;
  using MethodRules = SoundMethods<IsLinear>;
  using EnergyRules = SoundEnergy;
  static constexpr int vector_variable = 1;
};

}  // namespace sharpwave
