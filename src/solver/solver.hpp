// Carries a problem forward in time.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "device/held_field.hpp"
#include "device/test_switches.hpp"
#include "grid/host_field.hpp"
#include "precision/float_fit.hpp"
#include "problem/problem.hpp"
#include "time/step_control.hpp"

namespace sharpwave {

class GaugeCells;
class Signals;
class SpeedWatch;
class Stepper;

class Solver {
 public:
  /// Sets up the state at t = 0, or throws an InputError. Needs a Runtime.
  explicit Solver(Problem problem, const TestSwitches& switches = {});
  ~Solver();

  const Problem& problem() const { return problem_; }
  const Clock& clock() const { return clock_; }
  double time() const { return clock_.time; }

  /// Takes one step, which does not pass `stop`, and fires the events that are then due. If no step
  /// can be taken, it throws a NumericalError and keeps the last good state.
  void step(double stop);
  void advance_to(double stop);

  /// A variable's cell averages, x running fastest. Under MPI, those of this rank's block.
  std::vector<double> values(const std::string& variable);

  /// Replaces them. Throws an InputError, and changes nothing, if the state would be invalid.
  void set_values(const std::string& variable, const std::vector<double>& values);

  /// What follows serves the library's own output and restart, and is not a stable interface.

  /// `poll` is called after the work of each step, and polled() is then its largest result on any
  /// rank. That rides on the step's own reduction.
  void set_poll(std::function<int()> poll) { poll_ = std::move(poll); }
  int polled() const { return polled_; }

  /// Lets `edit` change the state, with the checks of set_values.
  void change_state(const std::function<void(const HostField&)>& edit);
  /// The time at which that was first done.
  std::optional<double> first_edit() const { return first_edit_; }
  /// Goes on where another solver stands, whose state this one has as its initial one. Their
  /// problems differ in nothing else but the material and the end time.
  void take_over(Solver& earlier);

  /// Goes on from this clock, with what was put into state(), integrals() and extremes().
  void resume(const Clock& clock);
  void set_material(const HostField& material);
  /// Those in force.
  const Boundaries& boundaries() const;
  /// Fires the events that are due, and tells whether there were any.
  bool fire_events();

  /// The state on the host. It is valid until the next step.
  HostField state();
  /// What moves in it is that of the last call to state() or material_at(), until the next step.
  const HostField& material() const;
  const HostField& material_at(double time);

  /// The time integrals of [average]: of each field, then of its square.
  HostField integrals();
  /// The maps of [extremes], in the order of its datasets().
  HostField extremes();

  /// Copies all of those that change in time, for another thread to read.
  void hold(HeldFields& fields);
  /// Σ κ q ΔV of each variable, which the device adds up. All ranks call this.
  std::vector<double> totals();

  /// The scheme as the set-up has completed it, and the shape of its stage kernel.
  const Scheme& scheme() const;
  const Tuning& tuning() const;

  /// Chooses cells, notes their variables on the device, and fetches what was noted: see
  /// GaugeCells.
  void watch(std::vector<Index3> cells);
  void sample_watched();
  std::vector<double> drain_watched();
  /// Their material at the same times, if it moves.
  std::vector<double> drain_watched_material();

  /// Computed cells times stages per second of stepping. That is all the time in `step`: rejected
  /// steps, checks and events too.
  double cell_stages_per_second() const;
  double cell_stages() const { return cell_stages_; }
  double stepping_seconds() const { return stepping_seconds_; }

 private:
  void check_first_step();
  int variable_index(const std::string& name) const;
  void measure_wave_speeds();
  void restart_energy_watch();
  void check_energy();
  bool is_held_by_source() const;
  void check_stiffness();
  void check_speeds();
  void check_range();
  void check_foreign_code() const;
  void accept(const PlannedStep& step, double rate);
  void reject(double dt, double rate);
  [[noreturn]] void fail(const std::string& reason) const;
  std::string describe_invalid(double dt);

  Problem problem_;
  TestSwitches test_switches_;
  std::unique_ptr<Stepper> stepper_;
  std::unique_ptr<Signals> signals_;
  std::unique_ptr<GaugeCells> gauge_cells_, gauge_material_;
  std::unique_ptr<SpeedWatch> speed_watch_;
  Clock clock_;
  std::function<int()> poll_;
  std::optional<double> first_edit_;
  int polled_ = 0;
  bool has_told_of_stiffness_ = false;
  FloatWatch float_watch_;
  double cell_stages_ = 0;
  double stepping_seconds_ = 0;
};

}  // namespace sharpwave
