// The state on the device, and single steps of it. How long a step should be is not decided here.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "boundary/boundary_values.hpp"
#include "device/ghost_filler.hpp"
#include "device/held_field.hpp"
#include "modules/kernels.hpp"
#include "observers/averages.hpp"
#include "observers/energy_watch.hpp"
#include "observers/extreme_maps.hpp"
#include "precision/float_fit.hpp"
#include "precision/units.hpp"
#include "state/device_boundary.hpp"
#include "state/device_material.hpp"
#include "state/device_sides.hpp"
#include "state/device_source.hpp"
#include "state/quiet_map.hpp"
#include "state/registers.hpp"
#include "time/integrator.hpp"

namespace sharpwave {

/// What this rank's block has to say of a step.
struct Attempt {
  double wave_rate;    // the largest CFL number per unit of time; infinite if a cell became invalid
  double source_rate;  // what [source] asks for in its place
  double safeguarded;
  double computed;  // cells times stages
};

class Stepper {
 public:
  /// Makes the material and the initial state. `problem` must outlive the stepper.
  Stepper(const Problem& problem, const TestSwitches& switches);

  /// Copies the state to the host, where it is valid until the next step.
  HostField download();
  /// Takes back the field that `download` gave, with whatever was changed in it.
  void upload();
  const HostField& material() const { return material_.host(); }
  DeviceMaterial& device_material() { return material_; }

  void set_boundaries(const Boundaries& boundaries);
  /// The boundary formula that was not finite in the last attempt, if any.
  const Formula* failed_formula() const { return boundary_values_->failed_formula(); }

  /// Those of the stage kernel.
  const Scheme& scheme() const { return scheme_; }
  const Tuning& tuning() const { return tuning_; }

  int stages() const { return static_cast<int>(integrator_.size()); }

  /// The rates of the present state, over all ranks.
  Attempt measure_rates(double time);

  /// Computes a step, and leaves the state as it is until `accept` is called. `wave_rate` is the
  /// last that was seen.
  Attempt attempt(std::int64_t step, double time, double dt, double wave_rate);
  void accept(double dt);

  /// Starts an EnergyWatch from the present state, and asks it.
  void watch_energy(const Boundaries& boundaries);
  std::optional<double> excess_energy() { return watch_ ? watch_->excess() : std::nullopt; }

  /// Adds the step that was just accepted to the time integrals of [average].
  void accumulate(double time, double end);
  /// Shows the present state to the maps of [extremes].
  void observe_extremes(double time, double wave_rate);
  /// Copy those integrals and maps to the host, and back.
  HostField download_integrals() { return averages_ ? averages_->download() : HostField(); }
  HostField download_extremes() { return extremes_ ? extremes_->download() : HostField(); }
  void upload_records();
  /// Copies all that a frame of this time needs.
  void hold(HeldFields& fields, double time);

  /// The state, for kernels that only read it.
  Field state() const { return registers_[Register::start]; }

  /// In single precision. All ranks call these two.
  FloatFit fit_in_floats() const;
  /// Takes the size of the waves anew from the state, which the host has replaced.
  void measure_waves();

  /// Open sides remember the state that the run began with. After these, that is the present state,
  /// or another stepper's first.
  void forget_first_state() { is_first_state_ = true; }
  void take_first_state(const Stepper& other) { sides_->copy_notes(*other.sides_); }

  /// Repeats a failed step stage by stage, and describes the first invalid cell.
  std::optional<std::string> diagnose(double time, double dt);

 private:
  void wake_all();
  void make_kernels();
  bool adds_source(const StageRule& rule) const {
    return source_ && (!problem_.scheme.is_classic() || rule.axis == source_only);
  }
  void make_sides();
  void evaluate_source(int number);
  void balance_sides(int number, double dt);
  Field source_values() const;
  void begin_step(double time, double dt);
  void run_stage(int number, double dt);
  Attempt read_report();

  const Problem& problem_;
  TestSwitches test_switches_;
  Partition partition_;
  Box block_;
  Layout layout_;
  Integrator integrator_;
  Scheme scheme_;
  Tuning tuning_;
  std::unique_ptr<Kernels> kernels_;
  DeviceMaterial material_;
  Registers registers_;
  Units units_;
  std::optional<FloatUnits> source_units_, flux_units_;
  std::optional<QuietMap> quiet_;
  bool is_attempted_ = false;  // a step that has not been accepted
  Report::Word sleeping_rate_ = 0;
  std::int64_t step_ = 0;
  double computed_ = 0;
  std::optional<DeviceSource> source_;
  Box flanked_{};  // see FormulaJob
  SourceScales source_scales_{};
  double time_ = 0;  // at the start of the step
  std::optional<Averages> averages_;
  std::optional<ExtremeMaps> extremes_;
  std::optional<BoundaryValues> boundary_;
  std::optional<DeviceSides> sides_;
  bool is_first_state_ = true;  // which the sides have yet to note
  std::optional<GhostFiller> ghost_filler_;
  std::optional<DeviceBoundary> boundary_values_;
  Pinned<Report> report_;
  Stage stage_{};
  std::optional<EnergyWatch> watch_;
};

}  // namespace sharpwave
