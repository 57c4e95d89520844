#include "solver/stepper.hpp"

#include <cmath>

#include "kernels/ghost_kernel.hpp"
#include "kernels/launch.hpp"
#include "solver/effective_material.hpp"
#include "solver/face_velocities.hpp"
#include "solver/initial_data.hpp"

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
  stage.x_lower = grid.lower[0];
  stage.x_spacing = grid.spacing(0);
  stage.x_offset = block.begin[0];
  return stage;
}

}  // namespace

Stepper::Stepper(const Problem& problem, const Strictness& strictness)
    : problem_(problem),
      strictness_(strictness),
      partition_(problem, world::size(), world::rank()),
      block_(partition_.block()),
      integrator_(
          make_integrator(problem.scheme, problem.grid.dimension, problem.model.has_source)),
      report_("report", 1, strictness),
      stage_(describe_grid(problem, block_)) {
  require_memory(problem, field_bytes(problem, block_, device_is_host ? register_count : 1));
  layout_ = state_layout(problem, block_);
  const Layout layout(layout_.dimension, layout_.cells, stored_materials(problem), layout_.ghosts);
  world::together([&] {
    for (auto& values : registers_) values = allocate_field("state", layout_, strictness);
    material_.device = allocate_field("material", layout, strictness);
    material_.host = make_mirror(material_.device, strictness);
  });

  host_material_ = {material_.host.data(), layout, block_};
  // The host's users see only the fields that have names.
  host_material_.layout.components = static_cast<int>(problem.material_names.size());
  make_material(problem, host_material_);
  material_.upload();
  make_initial_state(problem, host_material_, download());
  upload();
  make_kernels();

  stage_.from.layout = layout_;
  stage_.material = {material_.device, layout};
  stage_.report = report_.device;
  set_boundaries(problem.boundaries);
  prepare_averages();
}

void Stepper::make_kernels() {
  Scheme scheme = problem_.scheme;
  scheme.meets_strong_contrast = has_strong_contrast(problem_, host_material_);
  world::together([&] {
    kernels_ = problem_.model.make_kernels(scheme);
    const auto scratch = kernels_->reserve(layout_);
    if (strictness_.poison) {
      Kokkos::deep_copy(scratch, NAN);
      kernels_->poison_shared_scratch();
    }
  });
}

void Stepper::prepare_averages() {
  const Names& fields = problem_.average.fields;
  if (fields.empty()) return;
  const Layout layout(layout_.dimension, layout_.cells, 2 * static_cast<int>(fields.size()), 0);
  integrals_.device = allocate_field("time integrals", layout, {});
  integrals_.host = make_mirror(integrals_.device, strictness_);
  averaging_.integrals = {integrals_.device, layout};
  averaging_.material = stage_.material;
  for (const std::string& name : fields)
    averaging_.chosen |= 1U << index_of(problem_.model.field_names(), name);
}

void Stepper::accumulate(double dt) {
  averaging_.before = {view(integrator_.back().to), layout_};
  averaging_.after = {view(Register::start), layout_};
  averaging_.dt = dt;
  kernels_->accumulate(averaging_);
}

HostField Stepper::download_integrals() {
  integrals_.download();
  return {integrals_.host.data(), averaging_.integrals.layout, block_};
}

HostField Stepper::download(Register name) {
  // On a CPU the mirror is the register itself, and costs neither memory nor a copy.
  if (mirror_.size() == 0 || (device_is_host && !strictness_.separate_mirrors)) {
    mirror_ = make_mirror(view(name), strictness_);
  }
  Mirrored<double>::copy(mirror_, view(name));
  return {mirror_.data(), layout_, block_};
}

HostField Stepper::download() { return download(Register::start); }

void Stepper::upload() { Mirrored<double>::copy(view(Register::start), mirror_); }

void Stepper::set_boundaries(const Boundaries& boundaries) {
  const Neighbours neighbours = partition_.neighbours(boundaries);
  boundary_.emplace(problem_, boundaries, neighbours, host_material_);
  failed_formula_ = nullptr;
  boundary_values_ = {"boundary values", stages() * boundary_->plan().values_per_stage,
                      strictness_};
  ghost_filler_.emplace(boundary_->plan(), neighbours, layout_, strictness_);

  fill_material_ghosts(neighbours);
  if (problem_.model.has_face_velocities) {
    make_face_velocities(problem_, host_material_);
    material_.upload();
    fill_material_ghosts(neighbours);
  }
}

void Stepper::set_material(const HostField& material) {
  for (int m = 0; m < material.layout.components; ++m)
    for_cells(block_, [&](const Index3& cell) { host_material_(m, cell) = material(m, cell); });
  material_.upload();
}

void Stepper::fill_material_ghosts(const Neighbours& neighbours) {
  GhostPlan plan = boundary_->plan();
  for (GhostSide& side : plan.sides) side.values = 0;
  GhostFiller filler(plan, neighbours, stage_.material.layout, strictness_);
  const auto fill = [&](const GhostPlan& sides) {
    fill_ghosts_with(
        "sharpwave::material_ghosts",
        GhostKernel<NoPhysics>{{}, sides, stage_.material, problem_.model.vector_material, {}, {}});
  };
  filler.run(stage_.material, fill, [](const Box& /*cells*/) {});
  Kokkos::fence();       // before that filler's buffers go
  material_.download();  // a boundary formula at a corner reads the material of a ghost cell
}

void Stepper::begin_step(double time, double dt) {
  failed_formula_ = nullptr;
  const Offset count = boundary_->plan().values_per_stage;
  if (count == 0) return;
  for (int number = 0; number < stages(); ++number) {
    const Formula* failed = boundary_->evaluate(time + integrator_[number].time * dt,
                                                boundary_values_.host.data() + number * count);
    if (failed_formula_ == nullptr) failed_formula_ = failed;
  }
  boundary_values_.upload();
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

  const Offset count = boundary_->plan().values_per_stage;
  const Borrowed<const double> values(boundary_values_.device.data() + number * count, count);
  const Borrowed<Report> to_clear = number == 0 ? stage_.report : Borrowed<Report>();
  ghost_filler_->run(
      stage_.from,
      [&](const GhostPlan& plan) {
        kernels_->fill_ghosts(plan, stage_.from, stage_.material, values, to_clear);
      },
      [&](const Box& cells) { kernels_->run_stage(stage_, cells); });
}

Attempt Stepper::read_report() {
  report_.download();
  const Report& report = report_.host(0);
  return {report.rate(), static_cast<double>(report.safeguarded)};
}

double Stepper::measure_rate(double time) {
  stage_.top_speed = 0;
  begin_step(time, 0);
  // One stage sees all directions, unless they are split.
  for (int number = 0; number < (problem_.scheme.is_classic() ? stages() : 1); ++number)
    run_stage(number, 0);
  return world::largest(read_report().rate);
}

Attempt Stepper::attempt(double time, double dt, double rate) {
  stage_.top_speed = rate * stage_.sound_share[0] / stage_.inverse_spacing[0];
  begin_step(time, dt);
  for (int number = 0; number < stages(); ++number) run_stage(number, dt);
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
    run_stage(number, dt);
    const auto invalid =
        find_invalid_cell(problem_, host_material_, download(integrator_[number].to));
    if (auto text = first_description(invalid)) return text;
  }
  return std::nullopt;
}

}  // namespace sharpwave
