// The kernels of one equation and one scheme, behind an interface that knows neither.
#pragma once

#include "kernels/grid/boundary.hpp"
#include "kernels/grid/energy_job.hpp"
#include "kernels/launch/average_kernel.hpp"
#include "kernels/launch/balance_job.hpp"
#include "kernels/launch/derive_kernel.hpp"
#include "kernels/launch/stage.hpp"

namespace sharpwave {

class Kernels {
 public:
  virtual ~Kernels() = default;

  /// Allocates the scratch pool for a grid, and returns it. See Tuning for `rows`.
  virtual Kokkos::View<double*> reserve(const Layout& layout, int rows) = 0;

  /// For tests: makes each team fill its shared scratch with NaN before it starts.
  virtual void poison_shared_scratch() = 0;

  /// Also clears `report`, if there is one.
  virtual void fill_ghosts(const GhostPlan& plan, const Field& q, const Field& material,
                           Borrowed<const double> values, Borrowed<Report> report,
                           const SideFields& kept) const = 0;

  /// Whether `balance_sides` does anything.
  virtual bool can_balance() const { return false; }
  virtual void balance_sides(const BalanceJob& /*job*/) const {}

  virtual void run_stage(const Stage& stage, const Box& cells) const = 0;
  /// Whether that heeds the stage's `activity`.
  virtual bool can_skip() const { return false; }

  /// These two are for the equations that have derived fields.
  virtual void derive(const Deriving& /*job*/) const {}
  virtual void average_derived(const Averaging& /*job*/) const {}

  /// These two are for the equations that have an energy: see EnergyWatch.
  virtual double sum_energy(const EnergyJob& /*job*/, EnergyJob::Term /*term*/) const { return 0; }
  virtual void add_income(const EnergyJob& /*job*/, int /*side*/, double /*dt_dx*/,
                          const Borrowed<double>& /*income*/) const {}
};

}  // namespace sharpwave
