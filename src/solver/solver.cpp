#include "solver/solver.hpp"

#include <cmath>
#include <sstream>

#include "base/stopwatch.hpp"
#include "solver/stepper.hpp"

namespace sharpwave {
namespace {

std::string number(double value) {
  std::ostringstream text;
  text << value;
  return text.str();
}

}  // namespace

Solver::Solver(Problem problem, const Strictness& strictness)
    : problem_(std::move(problem)), stepper_(std::make_unique<Stepper>(problem_, strictness)) {
  clock_.rate = stepper_->measure_rate(0);
  check_first_step();
  // With no speed to go by, one step could span the run and miss all that the boundaries do.
  if (stepper_->boundaries_depend_on_time() &&
      clock_.rate * problem_.time.end < problem_.scheme.cfl) {
    clock_.quiet_limit = problem_.time.end / 1000;
  }
}

Solver::~Solver() = default;

void Solver::check_first_step() {
  if (const Formula* formula = stepper_->failed_formula()) {
    formula->origin.refuse("is not finite at t = 0");
  }
  if (!std::isfinite(clock_.rate)) {
    Origin{problem_.file, 0, "initial"}.refuse(
        "the initial and boundary data give waves that are not finite: " + describe_invalid(0));
  }
  const auto& dt = problem_.time.fixed_step;
  const double limit = problem_.scheme.stability_limit();
  if (dt && *dt * clock_.rate > limit * (1 + 1e-12)) {
    problem_.time.fixed_step_origin.refuse(
        number(*dt) + " gives a CFL number of " + number(*dt * clock_.rate) +
        ", beyond the stability limit of " + number(limit) + "; take at most " +
        number(problem_.scheme.cfl / clock_.rate) + ", or leave dt out");
  }
}

void Solver::step(double stop) {
  if (!(stop > clock_.time)) {
    throw InputError("cannot step from t = " + number(clock_.time) + " to t = " + number(stop));
  }
  if (problem_.time.max_steps && clock_.steps >= *problem_.time.max_steps) {
    fail("time.max_steps = " + std::to_string(*problem_.time.max_steps) +
         " was reached before the end time, " + number(problem_.time.end));
  }
  const Stopwatch stopwatch;
  for (;;) {
    if (natural_step(problem_, clock_) < 1e-13 * problem_.time.end) {
      fail("the waves are so fast that the run would need more than 1e13 steps");
    }
    const PlannedStep step = plan_step(problem_, clock_, stop);
    const Attempt attempt = stepper_->attempt(clock_.time, step.dt);
    ++attempts_;
    if (attempt.rate * step.dt <= tolerated_cfl(problem_)) {
      stepper_->accept();
      clock_.time = step.end;
      clock_.rate = attempt.rate;
      clock_.step_limit *= 2;
      if (clock_.step_limit > problem_.time.end) clock_.step_limit = HUGE_VAL;
      clock_.safeguarded_faces += attempt.safeguarded;
      ++clock_.steps;
      break;
    }
    reject(step.dt, attempt.rate);
  }
  stepping_seconds_ += stopwatch.seconds();
}

void Solver::reject(double dt, double rate) {
  const bool is_valid = std::isfinite(rate);
  if (problem_.time.fixed_step) {
    fail((is_valid ? "the waves sped up to a CFL number of " + number(rate * dt) +
                         ", beyond the stability limit"
                   : describe_invalid(dt)) +
         "; reduce time.dt, or leave it out");
  }
  // An unstable step reports absurd speeds, so they are believed only up to a point.
  const double shorter = is_valid ? std::max(problem_.scheme.cfl / rate, dt / 8) : dt / 4;
  const double natural = std::min(natural_step(problem_, clock_), problem_.time.end);
  if (shorter < std::max(is_valid ? 0.0 : 1e-6 * natural, 1e-14 * problem_.time.end)) {
    fail((is_valid ? "the wave speeds grow without bound" : describe_invalid(dt)) +
         "; shorter steps, down to " + number(dt) + ", did not help");
  }
  clock_.step_limit = shorter;
  ++clock_.rejected_steps;
}

void Solver::fail(const std::string& reason) const {
  throw NumericalError("the run failed at t = " + number(clock_.time) + ", after " +
                       std::to_string(clock_.steps) + " steps: " + reason);
}

std::string Solver::describe_invalid(double dt) {
  std::string text = stepper_->diagnose(clock_.time, dt).value_or("a wave speed is not finite");
  if (const Formula* formula = stepper_->failed_formula()) {
    text += " (" + formula->origin.describe() + " is not finite)";
  }
  return text;
}

void Solver::advance_to(double stop) {
  while (clock_.time < stop) step(stop);
}

HostField Solver::state() { return stepper_->download(); }

const HostField& Solver::material() const { return stepper_->material(); }

std::vector<double> Solver::values(const std::string& variable) {
  const int v = index_of(problem_.model.variables, variable);
  if (v < 0) {
    throw InputError("unknown variable '" + variable + "'; " +
                     suggest(variable, problem_.model.variables));
  }
  const HostField q = state();
  std::vector<double> result;
  result.reserve(q.block.extent().product());
  for_cells(q.block, [&](const Index3& cell) { result.push_back(q(v, cell)); });
  return result;
}

double Solver::cell_stages_per_second() const {
  const double cell_stages = static_cast<double>(problem_.grid.cells.product()) *
                             static_cast<double>(attempts_ * stepper_->stages());
  return stepping_seconds_ > 0 ? cell_stages / stepping_seconds_ : 0;
}

}  // namespace sharpwave
