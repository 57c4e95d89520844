// The terms of the energy balance of sound, cell by cell.
//
// Energy is counted from a state of uniform pressure and velocity. Any such state obeys the same
// balance, and one near the background keeps that from hiding the waves.
#pragma once

#include "kernels/grid/field.hpp"

namespace sharpwave {

struct EnergyJob {
  /// The energy density; and 1 / K, p / K, rho and rho u, which make the means of p and u.
  enum Term { energy, compliance, compression, mass, momentum_x, momentum_y, momentum_z };
  Field q, material;
  bool has_capacity;
  double level;  // of the pressure
  double drift[3];
  Box cells;
};

template <class Eq>
struct EnergyKernel {
  Eq equation;
  EnergyJob job;
  EnergyJob::Term term;

  /// A cell as a face normal to `axis` sees it.
  SHARPWAVE_INLINE auto sound(const Index3& cell, int axis) const {
    return equation.sound(
        FaceState<Eq, double>{{job.q(0, cell), job.q(Eq::vector_variable + axis, cell)},
                              read_cell<num_materials<Eq>>(job.material, cell)});
  }

  SHARPWAVE_INLINE void operator()(Offset n, double& sum) const {
    const Index3 cell = job.cells.cell(n);
    auto here = sound(cell, 0);
    double value = 1 / (here.impedance * here.speed);
    if (term == EnergyJob::compression) value *= here.pressure;
    if (term >= EnergyJob::mass) value = job.material(0, cell);
    if (term >= EnergyJob::momentum_x) value *= sound(cell, term - EnergyJob::momentum_x).velocity;
    if (term == EnergyJob::energy) {
      value *= equation.compression_energy(here.pressure, job.level);
      SHARPWAVE_UNROLL
      for (int axis = 0; axis < Eq::dimension; ++axis) {
        const double velocity = sound(cell, axis).velocity - job.drift[axis];
        value += 0.5 * job.material(0, cell) * square(velocity);
      }
    }
    sum += job.has_capacity ? job.material(num_materials<Eq>, cell) * value : value;
  }
};

/// Adds to each cell's `income` the energy that its wave in one direction carries in a step.
template <class Eq>
struct IncomeKernel {
  EnergyKernel<Eq> cells;
  int axis;
  double direction;  // 1 or -1
  double drift;      // the job's, along the axis
  double dt_dx;
  Borrowed<double> income;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    auto here = cells.sound(cells.job.cells.cell(n), axis);
    // For a nonlinear law, the pressure of a linear wave that stores the same energy.
    const double size = sqrt(2 * cells.equation.compression_energy(here.pressure, cells.job.level));
    const double pressure = here.pressure < cells.job.level ? -size : size;
    const double wave = pressure + direction * here.impedance * (here.velocity - drift);
    income(n) += dt_dx * here.stiffening * square(wave) / (4 * here.impedance);
  }
};

}  // namespace sharpwave
