#include "solver/stepper.hpp"

#include <cmath>
#include <utility>

#include "base/notice.hpp"
#include "fields/effective_material.hpp"
#include "fields/initial_data.hpp"
#include "kernels/launch/launch.hpp"
#include "modules/kernel_source.hpp"
#include "modules/stiffness.hpp"
#include "modules/tuning.hpp"
#include "state/device_scan.hpp"

namespace sharpwave {
namespace {

Uniform<double> geometry_of(const Grid& grid, const Box& block, double unit) {
  Uniform<double> cells{{}, {}, grid.lower[0] / unit, grid.spacing(0) / unit, block.begin[0]};
  double norm = 0;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    cells.inverse_widths[axis] = unit / grid.spacing(axis);
    norm += square(cells.inverse_widths[axis]);
  }
  for (int axis = 0; axis < grid.dimension; ++axis)
    cells.celerity_shares[axis] = cells.inverse_widths[axis] / std::sqrt(norm);
  return cells;
}

SourceScales measure_scales(const Problem& problem, const HostField& q) {
  SourceScales scales{0, 0, problem.time.end, {}};
  for (const FieldSource& source : problem.source) {
    double size = 0;
    for_cells(q.block, [&](const Index3& cell) {
      size = std::max(size, std::abs(q(source.component, cell)));
    });
    scales.sizes[source.component] = world::largest(size);
  }
  return scales;
}

Layout checked_layout(const Problem& problem, const Box& block) {
  require_memory(problem, field_bytes(problem, block, device_is_host ? register_count : 1));
  return device_layout(problem, block);
}

/// A patch can sleep only if nothing but the waves changes it. A small grid has too few to pay.
bool may_skip(const Problem& problem, const Layout& layout, const TestSwitches& switches) {
  return !switches.computes_all && !problem.material_moves() && layout.cells.product() >= 1024;
}

}  // namespace

Stepper::Stepper(const Problem& problem, const TestSwitches& switches)
    : problem_(problem),
      test_switches_(switches),
      partition_(problem, world::size(), world::rank()),
      block_(partition_.block()),
      layout_(checked_layout(problem, block_)),
      integrator_(make_integrator(problem.scheme, problem.grid.dimension,
                                  problem.model.has_source || !problem.source.empty())),
      material_(problem, block_, switches),
      registers_(layout_, block_, integrator_.back().to, switches),
      report_("report", 1, switches) {
  const HostField initial = registers_.host();
  make_initial_state(problem, material_.host_at(0), initial);
  source_scales_ = measure_scales(problem, initial);
  units_ = choose_units(problem, material(), initial);
  if (layout_.is_single) {
    check_fits_floats(problem, units_, material(), initial);
    registers_.set_units(units_.state);
    material_.narrow(units_.material);
    std::vector<Unit> rates = units_.state;
    for (Unit& rate : rates) rate.unit /= units_.time;
    source_units_.emplace(rates, switches);
    for (Unit& rate : rates) rate.unit *= units_.length;
    flux_units_.emplace(rates, switches);
  }
  stage_.geometry = geometry_of(problem.grid, block_, units_.length);
  stage_.has_capacity = problem.has_capacity;
  stage_.has_source = !problem.source.empty();
  if (stage_.has_source) {
    source_.emplace(problem, integrator_, layout_, block_, switches);
    stage_.source = source_->map();
  }
  measure_waves();
  upload();
  make_kernels();
  make_sides();
  if (kernels_->can_skip() && may_skip(problem, layout_, switches) &&
      !(source_ && source_->acts_everywhere())) {
    quiet_.emplace(layout_, integrator_, problem.scheme.is_classic());
    for (const Index3& cell : source_ ? source_->pieces() : std::vector<Index3>())
      quiet_->keep_awake(cell);
  }

  stage_.material = material_.device();
  stage_.report = report_.device;
  if (!problem.average.fields.empty())
    world::together(
        [&] { averages_.emplace(problem, integrator_, *kernels_, material_, switches); });
  if (problem.extremes.is_asked()) extremes_.emplace(problem, *kernels_, material_, switches);
  set_boundaries(problem.boundaries);
}

void Stepper::make_kernels() {
  Scheme& scheme = scheme_ = problem_.scheme;
  scheme.meets_strong_contrast = has_strong_contrast(problem_, material());
  tuning_ = problem_.tuning.value_or(Tuning());
  if (!problem_.model.make_kernels) {
    if (!problem_.tuning) tuning_ = kept_tuning(problem_, scheme);
    kernels_.reset(load_kernels(problem_, scheme, tuning_, units_.numbers));
  }
  world::together([&] {
    if (!kernels_) kernels_ = problem_.model.make_kernels(scheme);
    const auto scratch = kernels_->reserve(layout_, tuning_.rows);
    if (test_switches_.poison) {
      Kokkos::deep_copy(scratch, poison_value());
      kernels_->poison_shared_scratch();
    }
  });
}

void Stepper::make_sides() {
  unsigned forced = 0;
  for (int side = 0; side < max_sides && source_ && kernels_->can_balance(); ++side)
    forced |= source_->meets_side(side) ? 1U << side : 0;
  world::together([&] {
    sides_.emplace(problem_, block_, state(), flux_units_ ? flux_units_->on_device() : nullptr,
                   forced, source_ ? source_->ending() : std::array<double, max_sides>(),
                   test_switches_);
  });
}

void Stepper::accumulate(double time, double end) {
  if (averages_) averages_->accept(registers_[integrator_.back().to], state(), time, end);
}

void Stepper::observe_extremes(double time, double wave_rate) {
  if (extremes_) extremes_->observe(state(), time, wave_rate);
}

void Stepper::upload_records() {
  if (averages_) averages_->upload();
  if (extremes_) extremes_->upload();
}

void Stepper::hold(HeldFields& fields, double time) {
  const auto take = [&](HeldField& held, const Field& field) {
    held.take(field, field.layout.components, block_);
  };
  take(fields.q, state());
  if (averages_) take(fields.integrals, averages_->on_device());
  if (extremes_) take(fields.extremes, extremes_->on_device());
  if (!problem_.material_moves()) return;
  material_.move_to(time);
  fields.moving_material.take(material_.device(), material().layout.components, block_);
}

FloatFit Stepper::fit_in_floats() const {
  return sharpwave::fit_in_floats(problem_, units_,
                                  state_extents(problem_, units_, state(), material_.device()));
}

void Stepper::wake_all() {
  if (quiet_) quiet_->wake_all();
}

HostField Stepper::download() {
  if (layout_.is_single) wake_all();
  return registers_.download();
}

void Stepper::upload() {
  registers_.upload();
  wake_all();
}

void Stepper::measure_waves() {
  if (source_ && source_->acts_everywhere()) return;
  const auto rates = source_ ? source_->driving_rates(problem_, material()) : std::vector<double>();
  const auto faint = faint_values(problem_, material(), registers_.host(), rates);
  stage_.faint[0] = faint[0] / units_.state.front().unit;
  stage_.faint[1] = faint[1] / units_.state.back().unit;
}

void Stepper::set_boundaries(const Boundaries& boundaries) {
  const Neighbours neighbours = partition_.neighbours(boundaries);
  boundary_.emplace(problem_, boundaries, neighbours, material());
  boundary_values_.emplace(*boundary_, integrator_, test_switches_);
  material_.set_boundaries(boundary_->plan(), neighbours);
  if (quiet_) quiet_->set_boundaries(boundary_->plan(), neighbours);

  GhostPlan plan = boundary_->plan();
  sides_->set_boundaries(plan, neighbours, boundaries);
  ghost_filler_.emplace(plan, neighbours, layout_, test_switches_);
  stage_.fixed_fluxes = sides_->fields().fluxes;
  flanked_ = layout_.interior();
  for (int number = 0; number < 2 * layout_.dimension; ++number) {
    const GhostSide& side = plan.sides[number];
    stage_.fixed_faces[number] = !side.fixes_flux ? -1 : side.upper ? layout_.cells[side.axis] : 0;
    if (side.kind != BoundaryKind::periodic && neighbours[number] == no_neighbour)
      side.upper ? --flanked_.end[side.axis] : ++flanked_.begin[side.axis];
  }
}

void Stepper::begin_step(double time, double dt) {
  time_ = time;
  sleeping_rate_ = 0;
  computed_ = 0;
  if (std::exchange(is_attempted_, true)) wake_all();
  boundary_values_->begin_step(time, dt);
  if (source_) source_->begin_step(time, dt);
}

Field Stepper::source_values() const {
  return {stage_.to, layout_, source_units_ ? source_units_->on_device() : nullptr};
}

void Stepper::evaluate_source(int number) {
  source_scales_.step = stage_.dt * units_.time;
  // A step that the user has fixed need only be stable, so no look is taken along it.
  source_scales_.lookahead = problem_.time.fixed_step ? 0 : source_scales_.step;
  source_->evaluate(number, {stage_.from, stage_.material, source_values(), block_.begin,
                             stage_.report, source_scales_, flanked_});
}

void Stepper::balance_sides(int number, double dt) {
  const Grid& grid = problem_.grid;
  kernels_->balance_sides({sides_->plan_of_balance(is_first_state_),
                           stage_.from,
                           stage_.material,
                           source_values(),
                           stage_.source,
                           sides_->fields(),
                           boundary_values_->of_stage(number),
                           {grid.spacing(0), grid.spacing(1), grid.spacing(2)},
                           problem_.has_capacity,
                           integrator_[number].source_lead * dt,
                           is_first_state_});
  sides_->share_offsets();
}

void Stepper::run_stage(int number, double dt) {
  const StageRule& rule = integrator_[number];
  stage_.from = registers_[rule.from];
  stage_.to = registers_[rule.to].values;
  stage_.start = state().values;
  stage_.saved = registers_[Register::saved].values;
  stage_.dt = rule.step * dt / units_.time;
  stage_.blends = rule.euler_weight != 1;
  stage_.euler_weight = rule.euler_weight;
  stage_.saved_weight = rule.saved_weight;
  for (const int n : {0, 1}) stage_.rounding[n] = rounding_gain(step_, 2 * number + n);
  stage_.axis = rule.axis;
  stage_.own_gain = rule.own_gain;
  stage_.earlier_gain = rule.earlier_gain;
  material_.prepare_stage(time_ + rule.material_time * dt);
  if (quiet_) {
    stage_.activity = quiet_->plan(number);
    sleeping_rate_ = std::max(sleeping_rate_, quiet_->sleeping_rate());
  }
  computed_ += static_cast<double>(quiet_ ? quiet_->awake_cells() : layout_.cells.product());

  const Borrowed<const double> values = boundary_values_->of_stage(number);
  Borrowed<Report> to_clear = number == 0 ? stage_.report : Borrowed<Report>();
  if (number == 0) sides_->measure_inflow(stage_.from, values);
  const auto fill = [&](const GhostPlan& plan) {
    if (number == 0) sides_->note_state(stage_.from, is_first_state_);
    kernels_->fill_ghosts(plan, stage_.from, stage_.material, values, to_clear, sides_->fields());
  };
  const auto compute = [&](const Box& cells) { kernels_->run_stage(stage_, cells); };

  // The ghost cells may need the source, and its slopes may need them.
  const bool balances = source_ && (is_first_state_ || sides_->is_balanced()) &&
                        (rule.axis != source_only || is_first_state_);
  if (!adds_source(rule) && !balances) {
    ghost_filler_->run(stage_.from, fill, compute);
  } else {
    const bool fills_first = number == 0 || source_->reads_neighbours();
    if (fills_first) ghost_filler_->fill(stage_.from, fill);
    to_clear = {};
    evaluate_source(number);
    if (balances) balance_sides(number, dt);
    if (fills_first && !balances) {
      compute(layout_.interior());
    } else {
      ghost_filler_->run(stage_.from, fill, compute);
    }
  }
  is_first_state_ = false;
}

Attempt Stepper::read_report() {
  report_.download();
  Report report = report_.host(0);
  report.rate_bits = std::max(report.rate_bits, sleeping_rate_);
  // A side may make a valid ghost cell of a value that is not finite.
  return {failed_formula() != nullptr ? HUGE_VAL : report.rate(layout_.is_single) / units_.time,
          stiffness_weight(problem_) * report.source_rate(),
          static_cast<double>(report.safeguarded), computed_};
}

Attempt Stepper::measure_rates(double time) {
  stage_.top_speed = 0;
  wake_all();
  begin_step(time, 0);
  // One stage sees all directions, unless they are split.
  for (int number = 0; number < (problem_.scheme.is_classic() ? stages() : 1); ++number)
    run_stage(number, 0);
  const Attempt own = read_report();
  return {world::largest(own.wave_rate), world::largest(own.source_rate), 0, 0};
}

Attempt Stepper::attempt(std::int64_t step, double time, double dt, double wave_rate) {
  step_ = step;
  stage_.top_speed = wave_rate * units_.time * stage_.geometry.celerity_share(0) /
                     stage_.geometry.inverse_spacing(0);
  if (quiet_) quiet_->note_top_speed(stage_.top_speed);
  begin_step(time, dt);
  if (averages_) averages_->note_waves(wave_rate);
  for (int number = 0; number < stages(); ++number) {
    run_stage(number, dt);
    if (averages_) averages_->after_stage(number, stage_.from, time, dt);
  }
  return read_report();
}

void Stepper::accept(double dt) {
  registers_.accept();
  is_attempted_ = false;
  if (watch_) watch_->after_step(state(), dt);
}

void Stepper::watch_energy(const Boundaries& boundaries) {
  watch_.emplace(problem_, boundaries, block_, *kernels_, state(), stage_.material);
}

std::optional<std::string> Stepper::diagnose(double time, double dt) {
  begin_step(time, dt);
  for (int number = 0; number < stages(); ++number) {
    const StageRule& rule = integrator_[number];
    run_stage(number, dt);
    const HostField& medium = material_.host_at(time + rule.material_time * dt);
    if (auto fault = find_not_finite(problem_.material, problem_, medium, true)) return fault;
    auto text = first_description(find_invalid_cell(problem_, medium, registers_.inspect(rule.to)));
    if (text && adds_source(rule)) {
      Kokkos::deep_copy(stage_.to, 0);
      evaluate_source(number);
      if (auto fault = find_not_finite(problem_.source, problem_, registers_.inspect(rule.to)))
        return fault;
    }
    if (text) return text;
  }
  return std::nullopt;
}

}  // namespace sharpwave
