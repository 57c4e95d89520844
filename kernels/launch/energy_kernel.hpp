// The sums of an energy balance, whose terms are the equation's EnergyRules.
#pragma once

#include "kernels/grid/energy_job.hpp"
#include "kernels/riemann/equation.hpp"

namespace sharpwave {

template <class Eq>
struct EnergyKernel {
  Eq equation;
  EnergyJob job;
  EnergyJob::Term term;

  SHARPWAVE_INLINE void operator()(Offset n, double& sum) const {
    const Index3 cell = job.cells.cell(n);
    const double value = Eq::EnergyRules::term(equation, job, term, cell);
    sum += job.has_capacity ? job.material(num_materials<Eq>, cell) * value : value;
  }
};

/// Adds to each cell's `income` the energy that its wave in one direction carries in a step.
template <class Eq>
struct IncomeKernel {
  Eq equation;
  EnergyJob job;
  int axis;
  double direction;  // 1 or -1
  double drift;      // the job's, along the axis
  double dt_dx;
  Borrowed<double> income;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    income(n) +=
        dt_dx * Eq::EnergyRules::flux(equation, job, job.cells.cell(n), axis, direction, drift);
  }
};

}  // namespace sharpwave
