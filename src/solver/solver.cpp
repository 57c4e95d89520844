#include "solver/solver.hpp"

#include <cmath>
#include <sstream>

#include "base/notice.hpp"
#include "base/stopwatch.hpp"
#include "boundary/side_signals.hpp"
#include "fields/cell_formulas.hpp"
#include "fields/initial_data.hpp"
#include "fields/speed_check.hpp"
#include "observers/gauge_cells.hpp"
#include "observers/speed_watch.hpp"
#include "solver/stepper.hpp"
#include "state/device_scan.hpp"
#include "time/forcing_signals.hpp"

namespace sharpwave {
namespace {

std::string number(double value) {
  std::ostringstream text;
  text << value;
  return text.str();
}

/// If a step is far too long for the source, that is why a cell has become invalid. The two may
/// be on different ranks.
double step_rate(const Problem& problem, const world::StepNews& attempt, double dt) {
  const bool is_source_to_blame =
      std::isinf(attempt.wave_rate) && attempt.source_rate * dt > 4 * tolerated_cfl(problem);
  return is_source_to_blame ? attempt.source_rate
                            : std::max(attempt.wave_rate, attempt.source_rate);
}

}  // namespace

Solver::Solver(Problem problem, const TestSwitches& switches)
    : problem_(std::move(problem)),
      test_switches_(switches),
      stepper_(std::make_unique<Stepper>(problem_, switches)),
      signals_(std::make_unique<Signals>(signals_of(problem_, 0, material()))) {
  if (problem_.model.exceeded_speeds)
    speed_watch_ = std::make_unique<SpeedWatch>(problem_, material().block, switches);
  measure_wave_speeds();
  check_first_step();
  check_range();
}

Solver::~Solver() = default;

/// Finds the wave speeds of a state that no step has led to.
void Solver::measure_wave_speeds() {
  const Attempt rates = stepper_->measure_rates(clock_.time);
  check_foreign_code();
  clock_.cfl_rate = std::max(rates.wave_rate, rates.source_rate);
  clock_.wave_rate = rates.wave_rate;
  stepper_->observe_extremes(clock_.time, clock_.wave_rate);
  clock_.forcing_limit =
      std::min(clock_.forcing_limit, step_in_quiet(problem_, boundaries(), clock_.cfl_rate));
  restart_energy_watch();
}

void Solver::restart_energy_watch() {
  // A source or a moving material may add energy by right.
  if (stable_setting(problem_) && problem_.source.empty() && !problem_.material_moves())
    stepper_->watch_energy(boundaries());
}

void Solver::check_energy() {
  if (const auto excess = stepper_->excess_energy()) {
    fail("the energy of the waves has grown to " + number(*excess) +
         " times what they can have, so " + problem_.scheme.describe() +
         " is unstable in this medium; set " + *stable_setting(problem_));
  }
}

void Solver::check_first_step() {
  world::together([&] {
    if (const Formula* formula = stepper_->failed_formula())
      formula->origin.refuse("is not finite at t = 0");
  });
  if (!std::isfinite(clock_.cfl_rate)) refuse_first_waves(problem_, describe_invalid(0));
  check_fixed_step(problem_, clock_.cfl_rate, is_held_by_source());
  const double dt = natural_step(problem_, clock_);
  if (problem_.time.end > 1e7 * dt && !is_held_by_source()) {
    notice("warning: at the first step, of " + number(dt) + ", the run needs " +
           number(problem_.time.end / dt) + " steps");
  }
}

bool Solver::is_held_by_source() const { return clock_.cfl_rate > clock_.wave_rate; }

void Solver::check_stiffness() {
  if (problem_.source.empty() || problem_.time.fixed_step) return;
  const double dt = natural_step(problem_, clock_);
  const double steps = (problem_.time.end - clock_.time) / dt;
  if (steps < (has_told_of_stiffness_ ? 1e8 : 1e4) || !is_held_by_source()) return;
  const std::string text = "[source] is stiff, and holds the step to " + number(dt) +
                           ", so that the run would need " + number(std::round(steps)) +
                           " more steps";
  if (steps >= 1e8) fail(text + "; the limit for that is 1e8");
  notice(text);
  has_told_of_stiffness_ = true;
}

void Solver::check_speeds() {
  if (!speed_watch_) return;
  std::optional<std::string> fault;
  if (clock_.time == problem_.time.end) {
    fault = find_exceeded_speeds(problem_, material(), state());
  } else if (clock_.steps % 64 == 0) {
    DeviceMaterial& medium = stepper_->device_material();
    medium.move_to(clock_.time);
    fault = speed_watch_->look(stepper_->state(), medium.device(), clock_.steps / 64);
  }
  if (fault) fail(*fault);
}

void Solver::check_range() {
  const bool is_at_end = clock_.time == problem_.time.end;
  const bool is_due = (clock_.steps & (clock_.steps - 1)) == 0 || is_at_end;
  if (!problem_.scheme.is_single() || !is_due) return;
  const FloatFit fit = stepper_->fit_in_floats();
  float_watch_.note(fit);
  if (!is_at_end) return;
  const double stages = static_cast<double>(clock_.steps) * stepper_->stages();
  if (const auto fault = float_watch_.conclude(problem_, fit, stages)) fail(*fault);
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
  check_stiffness();
  const double next_stop_time = next_stop(problem_, clock_, stop);
  for (;;) {
    if (natural_step(problem_, clock_) < 1e-13 * problem_.time.end) {
      fail("the waves are so fast that the run would need more than 1e13 steps");
    }
    const PlannedStep step =
        signals_->follow(clock_.time, plan_step(problem_, clock_, next_stop_time));
    const Attempt own = stepper_->attempt(clock_.steps, clock_.time, step.dt, clock_.wave_rate);
    const auto attempt = world::combine(
        {own.wave_rate, own.source_rate, poll_ ? poll_() : 0.0, own.safeguarded, own.computed});
    const double rate = step_rate(problem_, attempt, step.dt);
    polled_ = static_cast<int>(attempt.request);
    cell_stages_ += attempt.computed;
    if (rate * step.dt <= tolerated_cfl(problem_)) {
      accept(step, rate);
      clock_.wave_rate = attempt.wave_rate;
      stepper_->observe_extremes(clock_.time, clock_.wave_rate);
      clock_.safeguarded_faces += static_cast<std::int64_t>(attempt.safeguarded);
      break;
    }
    reject(step.dt, rate);
  }
  // Each look at the energy makes the host wait, and an instability needs many steps.
  if (clock_.steps % 16 == 0 || clock_.time == next_stop_time) check_energy();
  check_speeds();
  check_range();
  fire_events();
  stepping_seconds_ += stopwatch.seconds();
}

void Solver::accept(const PlannedStep& step, double rate) {
  stepper_->accept(step.dt);
  stepper_->accumulate(clock_.time, step.end);
  clock_.time = step.end;
  clock_.cfl_rate = rate;
  clock_.step_limit *= 2;
  ++clock_.steps;
}

const Boundaries& Solver::boundaries() const {
  return clock_.events_fired == 0 ? problem_.boundaries
                                  : problem_.events[clock_.events_fired - 1].boundaries;
}

void Solver::resume(const Clock& clock) {
  clock_ = clock;
  stepper_->upload();
  stepper_->upload_records();
  stepper_->observe_extremes(clock_.time, clock_.wave_rate);
  *signals_ = signals_of(problem_, clock_.events_fired, material());
  stepper_->set_boundaries(boundaries());
  restart_energy_watch();
}

void Solver::set_material(const HostField& material) {
  stepper_->device_material().replace(material);
  *signals_ = signals_of(problem_, clock_.events_fired, this->material());
  stepper_->set_boundaries(boundaries());
  restart_energy_watch();
}

bool Solver::fire_events() {
  const std::int64_t fired_before = clock_.events_fired;
  for (auto n = static_cast<std::size_t>(clock_.events_fired);
       n < problem_.events.size() && problem_.events[n].time <= clock_.time; ++n) {
    const Event& event = problem_.events[n];
    if (!event.state.empty()) {
      if (const auto fault =
              assign_state(event.state, problem_, clock_.time, material(), state())) {
        fail("the event at " + event.state[0].formula.origin.describe() + " would give " + *fault);
      }
      stepper_->upload();
    }
    stepper_->set_boundaries(event.boundaries);
    *signals_ = signals_of(problem_, ++clock_.events_fired, material());
    measure_wave_speeds();
    if (!std::isfinite(clock_.cfl_rate)) fail("after the event, " + describe_invalid(0));
  }
  return clock_.events_fired > fired_before;
}

/// Code that has stopped or crashed gets no second try with a shorter step.
void Solver::check_foreign_code() const {
  if (!problem_.model.take_failure) return;
  if (const auto failure = world::first_of(problem_.model.take_failure())) fail(*failure);
}

void Solver::reject(double dt, double rate) {
  check_foreign_code();
  const bool is_valid = std::isfinite(rate);
  if (problem_.time.fixed_step) {
    const std::string cause = problem_.source.empty() ? "the waves" : "the waves or [source]";
    fail((is_valid ? cause + " sped up to a CFL number of " + number(rate * dt) +
                         ", beyond the stability limit"
                   : describe_invalid(dt)) +
         "; reduce time.dt, or leave it out");
  }
  // An unstable step reports absurd speeds, so they are believed only up to a point.
  const double shorter = is_valid ? std::max(problem_.scheme.cfl / rate, dt / 8) : dt / 4;
  const double natural = std::min(natural_step(problem_, clock_), problem_.time.end);
  if (shorter < std::max(is_valid ? 0.0 : 1e-6 * natural, 1e-14 * problem_.time.end)) {
    const std::string cause =
        problem_.source.empty() ? "the wave speeds" : "the wave speeds or the rates of [source]";
    fail((is_valid ? cause + " grow without bound" : describe_invalid(dt)) +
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
  const auto invalid = stepper_->diagnose(clock_.time, dt);
  std::string text = invalid.value_or("a wave speed is not finite");
  const Formula* formula = stepper_->failed_formula();
  if (const auto place =
          world::first_of(formula ? std::optional(formula->origin.describe()) : std::nullopt)) {
    text = invalid ? text + " (" + *place + " is not finite)" : *place + " is not finite";
  } else if (const auto setting = stable_setting(problem_); setting && clock_.steps > 0) {
    text += " (" + problem_.scheme.describe() + " can be unstable in a varying medium; try " +
            *setting + ")";
  }
  if (problem_.scheme.is_single()) text += " (single precision keeps seven digits; try double)";
  return text;
}

void Solver::advance_to(double stop) {
  while (clock_.time < stop) step(stop);
}

HostField Solver::state() {
  material_at(clock_.time);
  return stepper_->download();
}

const HostField& Solver::material_at(double time) {
  return stepper_->device_material().host_at(time);
}

const HostField& Solver::material() const { return stepper_->material(); }

HostField Solver::integrals() { return stepper_->download_integrals(); }

HostField Solver::extremes() { return stepper_->download_extremes(); }

void Solver::hold(HeldFields& fields) { stepper_->hold(fields, clock_.time); }

std::vector<double> Solver::totals() {
  DeviceMaterial& medium = stepper_->device_material();
  medium.move_to(clock_.time);
  std::vector<double> totals;
  for (int v = 0; v < problem_.model.num_variables(); ++v)
    totals.push_back(total_of(problem_, material().block, stepper_->state(), medium.device(), v));
  return totals;
}

const Scheme& Solver::scheme() const { return stepper_->scheme(); }

const Tuning& Solver::tuning() const { return stepper_->tuning(); }

void Solver::watch(std::vector<Index3> cells) {
  for (Index3& cell : cells) cell = material().local(cell);
  const auto cells_of = [&](const Field& field, int components) {
    auto watched = std::make_unique<GaugeCells>(cells.size(), components, 256, test_switches_);
    watched->aim(cells, field.layout);
    return watched;
  };
  gauge_cells_ = cells_of(stepper_->state(), problem_.model.num_variables());
  if (problem_.material_moves())
    gauge_material_ = cells_of(stepper_->device_material().device(), material().layout.components);
}

void Solver::sample_watched() {
  gauge_cells_->sample(stepper_->state());
  if (!gauge_material_) return;
  stepper_->device_material().move_to(clock_.time);
  gauge_material_->sample(stepper_->device_material().device());
}

std::vector<double> Solver::drain_watched() { return gauge_cells_->drain(); }

std::vector<double> Solver::drain_watched_material() { return gauge_material_->drain(); }

int Solver::variable_index(const std::string& name) const {
  const Names& names = problem_.model.variables;
  if (index_of(names, name) < 0)
    throw InputError("unknown variable '" + name + "'; " + suggest(name, names));
  return index_of(names, name);
}

void Solver::set_values(const std::string& variable, const std::vector<double>& values) {
  const int v = variable_index(variable);
  const auto count = static_cast<std::size_t>(material().block.extent().product());
  world::together([&] {
    if (values.size() != count) {
      throw InputError(variable + " needs " + std::to_string(count) + " values, not " +
                       std::to_string(values.size()));
    }
  });
  change_state([&](const HostField& q) {
    auto from = values.begin();
    for_cells(q.block, [&](const Index3& cell) { q(v, cell) = *from++; });
  });
}

void Solver::change_state(const std::function<void(const HostField&)>& edit) {
  const HostField q = state();
  const std::vector<double> before(q.values, q.values + q.layout.size);
  edit(q);
  if (const auto fault = first_description(find_invalid_cell(problem_, material(), q))) {
    std::ranges::copy(before, q.values);
    throw InputError(*fault);
  }
  if (!first_edit_) first_edit_ = clock_.time;
  if (clock_.steps == 0) stepper_->forget_first_state();
  stepper_->measure_waves();
  stepper_->upload();
  measure_wave_speeds();
}

void Solver::take_over(Solver& earlier) {
  const auto copy = [](const HostField& from, const HostField& to) {
    if (from.values != nullptr) std::copy_n(from.values, from.layout.size, to.values);
  };
  copy(earlier.integrals(), integrals());
  copy(earlier.extremes(), extremes());
  cell_stages_ = earlier.cell_stages_;
  stepping_seconds_ = earlier.stepping_seconds_;
  has_told_of_stiffness_ = earlier.has_told_of_stiffness_;
  stepper_->take_first_state(*earlier.stepper_);
  Clock clock = earlier.clock_;
  clock.forcing_limit = clock_.forcing_limit;
  state();
  resume(clock);
  measure_wave_speeds();
}

std::vector<double> Solver::values(const std::string& variable) {
  const int v = variable_index(variable);
  const HostField q = state();
  std::vector<double> result;
  result.reserve(q.block.extent().product());
  for_cells(q.block, [&](const Index3& cell) { result.push_back(q(v, cell)); });
  return result;
}

double Solver::cell_stages_per_second() const {
  return stepping_seconds_ > 0 ? cell_stages_ / stepping_seconds_ : 0;
}

}  // namespace sharpwave
