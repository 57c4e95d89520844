#include "solver/stepper.hpp"

#include <cmath>

#include "base/notice.hpp"
#include "kernels/machine/launch.hpp"
#include "solver/effective_material.hpp"
#include "solver/initial_data.hpp"
#include "solver/kernel_source.hpp"
#include "solver/source_formulas.hpp"
#include "solver/stiffness.hpp"

namespace sharpwave {
namespace {

/// The parts of a stage that no step changes.
Stage describe_grid(const Problem& problem, const Box& block) {
  const Grid& grid = problem.grid;
  Stage stage{};
  double norm = 0;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    stage.inverse_spacing[axis] = 1 / grid.spacing(axis);
    norm += square(stage.inverse_spacing[axis]);
  }
  for (int axis = 0; axis < grid.dimension; ++axis) {
    stage.sound_share[axis] = stage.inverse_spacing[axis] / std::sqrt(norm);
  }
  stage.has_capacity = problem.has_capacity;
  stage.has_friction = problem.has_friction;
  stage.has_source = !problem.source.empty();
  stage.x_lower = grid.lower[0];
  stage.x_spacing = grid.spacing(0);
  stage.x_offset = block.begin[0];
  return stage;
}

SourceScales measure_scales(const Problem& problem, const HostField& q) {
  SourceScales scales{0, problem.time.end, {}};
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
  return state_layout(problem, block);
}

}  // namespace

Stepper::Stepper(const Problem& problem, const Strictness& strictness)
    : problem_(problem),
      strictness_(strictness),
      partition_(problem, world::size(), world::rank()),
      block_(partition_.block()),
      layout_(checked_layout(problem, block_)),
      integrator_(make_integrator(problem.scheme, problem.grid.dimension,
                                  problem.model.has_source || !problem.source.empty())),
      material_(problem, block_, strictness),
      report_("report", 1, strictness),
      stage_(describe_grid(problem, block_)) {
  world::together([&] {
    SetUpMeter meter("the memory", register_count);
    for (auto& values : registers_) {
      values = allocate_field("state", layout_, strictness);
      meter.advance(1);
    }
  });
  const HostField initial = download();
  make_initial_state(problem, material_.host_at(0), initial);
  source_scales_ = measure_scales(problem, initial);
  upload();
  make_kernels();

  stage_.from.layout = layout_;
  stage_.material = material_.device();
  stage_.report = report_.device;
  if (!problem.average.fields.empty())
    world::together(
        [&] { averages_.emplace(problem, integrator_, *kernels_, material_, strictness); });
  if (problem.extremes.is_asked()) extremes_.emplace(problem, *kernels_, material_, strictness);
  set_boundaries(problem.boundaries);
}

void Stepper::make_kernels() {
  Scheme scheme = problem_.scheme;
  scheme.meets_strong_contrast = has_strong_contrast(problem_, material());
  if (!problem_.source.empty())
    source_.emplace(source_module(problem_), problem_.grid.dimension, block_, strictness_);
  if (!problem_.model.make_kernels) kernels_.reset(load_kernels(problem_, scheme));
  world::together([&] {
    if (!kernels_) kernels_ = problem_.model.make_kernels(scheme);
    const auto scratch = kernels_->reserve(layout_);
    if (strictness_.poison) {
      Kokkos::deep_copy(scratch, NAN);
      kernels_->poison_shared_scratch();
    }
  });
}

void Stepper::accumulate(double time, double end) {
  if (averages_)
    averages_->accept({view(integrator_.back().to), layout_}, {state(), layout_}, time, end);
}

void Stepper::observe_extremes(double time, double wave_rate) {
  if (extremes_) extremes_->observe({state(), layout_}, time, wave_rate);
}

void Stepper::upload_records() {
  if (averages_) averages_->upload();
  if (extremes_) extremes_->upload();
}

HostField Stepper::download(Register name) {
  // On a CPU the mirror is the register itself, and costs neither memory nor a copy.
  if (mirror_.size() == 0 || (device_is_host && !strictness_.separate_mirrors)) {
    mirror_ = make_mirror(view(name), strictness_);
  }
  copy_now(mirror_, view(name));
  return {mirror_.data(), layout_, block_};
}

HostField Stepper::download() { return download(Register::start); }

void Stepper::upload() { copy_now(view(Register::start), mirror_); }

void Stepper::set_boundaries(const Boundaries& boundaries) {
  const Neighbours neighbours = partition_.neighbours(boundaries);
  boundary_.emplace(problem_, boundaries, neighbours, material());
  boundary_values_.emplace(*boundary_, integrator_, strictness_);
  ghost_filler_.emplace(boundary_->plan(), neighbours, layout_, strictness_);
  material_.set_boundaries(boundary_->plan(), neighbours);
  for (int number = 0; number < 4; ++number) {
    const GhostSide& side = boundary_->plan().sides[number];
    const bool is_given = side.kind == BoundaryKind::open_water && sets_discharge(side.given);
    stage_.discharge_cells[number] =
        is_given && neighbours[number] == no_neighbour ? side.feet.begin[side.axis] : -1;
  }
}

void Stepper::begin_step(double time, double dt) {
  time_ = time;
  boundary_values_->begin_step(time, dt);
}

void Stepper::evaluate_source(double time, const Box& cells) {
  // A step that the user has fixed need only be stable, so no look is taken along it.
  source_scales_.step = problem_.time.fixed_step ? 0 : stage_.dt;
  source_->run(time,
               {stage_.from,
                stage_.material,
                {stage_.to, layout_},
                block_.begin,
                stage_.report,
                source_scales_},
               cells);
}

void Stepper::run_stage(int number, double dt) {
  const StageRule& rule = integrator_[number];
  stage_.from.values = view(rule.from);
  stage_.to = view(rule.to);
  stage_.start = view(Register::start);
  stage_.saved = view(Register::saved);
  stage_.dt = rule.step * dt;
  stage_.blends = rule.euler_weight != 1;
  stage_.euler_weight = rule.euler_weight;
  stage_.saved_weight = rule.saved_weight;
  stage_.axis = rule.axis;
  stage_.own_gain = rule.own_gain;
  stage_.earlier_gain = rule.earlier_gain;
  material_.prepare_stage(time_ + rule.material_time * dt);

  const Borrowed<const double> values = boundary_values_->of_stage(number);
  const Borrowed<Report> to_clear = number == 0 ? stage_.report : Borrowed<Report>();
  ghost_filler_->run(
      stage_.from,
      [&](const GhostPlan& plan) {
        kernels_->fill_ghosts(plan, stage_.from, stage_.material, values, to_clear);
      },
      [&](const Box& cells) {
        if (adds_source(rule)) evaluate_source(time_ + rule.time * dt, cells);
        kernels_->run_stage(stage_, cells);
      });
}

Attempt Stepper::read_report() {
  report_.download();
  const Report& report = report_.host(0);
  // A side may make a valid ghost cell, such as a dry one, of a value that is not finite.
  return {failed_formula() != nullptr ? HUGE_VAL : report.rate(),
          stiffness_weight(problem_) * report.source_rate(),
          static_cast<double>(report.safeguarded)};
}

Attempt Stepper::measure_rates(double time) {
  stage_.top_speed = 0;
  begin_step(time, 0);
  // One stage sees all directions, unless they are split.
  for (int number = 0; number < (problem_.scheme.is_classic() ? stages() : 1); ++number)
    run_stage(number, 0);
  const Attempt own = read_report();
  return {world::largest(own.wave_rate), world::largest(own.source_rate), 0};
}

Attempt Stepper::attempt(double time, double dt, double wave_rate) {
  stage_.top_speed = wave_rate * stage_.sound_share[0] / stage_.inverse_spacing[0];
  begin_step(time, dt);
  for (int number = 0; number < stages(); ++number) {
    run_stage(number, dt);
    if (averages_) averages_->after_stage(number, stage_.from, time, dt);
  }
  return read_report();
}

void Stepper::accept(double dt) {
  std::swap(view(Register::start), view(integrator_.back().to));
  if (watch_) watch_->after_step({view(Register::start), layout_}, dt);
}

void Stepper::watch_energy(const Boundaries& boundaries) {
  watch_.emplace(problem_, boundaries, block_, *kernels_, Field{view(Register::start), layout_},
                 stage_.material);
}

std::optional<std::string> Stepper::diagnose(double time, double dt) {
  begin_step(time, dt);
  for (int number = 0; number < stages(); ++number) {
    const StageRule& rule = integrator_[number];
    run_stage(number, dt);
    const HostField& medium = material_.host_at(time + rule.material_time * dt);
    if (auto fault = find_not_finite(problem_.material, problem_, medium, true)) return fault;
    auto text = first_description(find_invalid_cell(problem_, medium, download(rule.to)));
    if (text && adds_source(rule)) {
      evaluate_source(time + rule.time * dt, layout_.interior());
      if (auto fault = find_not_finite(problem_.source, problem_, download(rule.to))) return fault;
    }
    if (text) return text;
  }
  return std::nullopt;
}

}  // namespace sharpwave
