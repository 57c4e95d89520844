// Carries a problem forward in time.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "problem/problem.hpp"
#include "solver/host_field.hpp"
#include "solver/step_control.hpp"
#include "solver/strictness.hpp"

namespace sharpwave {

class Stepper;

class Solver {
 public:
  /// Sets up the state at t = 0, or throws an InputError. Needs a Runtime.
  explicit Solver(Problem problem, const Strictness& strictness = {});
  ~Solver();

  const Problem& problem() const { return problem_; }
  const Clock& clock() const { return clock_; }
  double time() const { return clock_.time; }

  /// Takes one step, which does not pass `stop`. If no step can be taken, it throws a
  /// NumericalError and keeps the last good state.
  void step(double stop);
  void advance_to(double stop);

  /// A variable's cell averages, x running fastest.
  std::vector<double> values(const std::string& variable);

  /// The state on the host, for reading. It is valid until the next step.
  HostField state();
  const HostField& material() const;

  /// Cells times stages per second of stepping, rejected steps included.
  double cell_stages_per_second() const;
  double stepping_seconds() const { return stepping_seconds_; }

 private:
  void check_first_step();
  void reject(double dt, double rate);
  [[noreturn]] void fail(const std::string& reason) const;
  std::string describe_invalid(double dt);

  Problem problem_;
  std::unique_ptr<Stepper> stepper_;
  Clock clock_;
  std::int64_t attempts_ = 0;
  double stepping_seconds_ = 0;
};

}  // namespace sharpwave
