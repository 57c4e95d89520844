#include "state/device_material.hpp"

#include "fields/face_velocities.hpp"
#include "fields/initial_data.hpp"
#include "kernels/launch/ghost_kernel.hpp"
#include "modules/material_formulas.hpp"

namespace sharpwave {

DeviceMaterial::DeviceMaterial(const Problem& problem, const Box& block,
                               const TestSwitches& switches)
    : problem_(problem), test_switches_(switches) {
  const Layout layout(problem.grid.dimension, block.extent(), stored_materials(problem),
                      problem.scheme.ghosts());
  world::together([&] {
    values_.device = allocate_field("material", layout, switches);
    values_.host = make_mirror(values_.device, switches);
  });
  field_ = {values_.device, layout};
  host_ = {values_.host.data(), layout, block};
  host_.layout.components = static_cast<int>(problem.material_names.size());
  make_material(problem, host_);
  if (problem.model.has_face_velocities)
    world::together([&] { make_face_velocities(problem, host_); });
  upload();
  if (problem.material_moves())
    mover_.emplace(material_module(problem), problem.grid.dimension, block, switches);
}

void DeviceMaterial::narrow(const std::vector<Unit>& units) {
  const Layout& wide = field_.layout;
  const Layout layout(wide.dimension, wide.cells, wide.components, wide.ghosts, true);
  values_.device = {};
  world::together([&] { values_.device = allocate_field("material", layout, test_switches_); });
  units_.emplace(units, test_switches_);
  field_ = {values_.device, layout, units_->on_device()};
  upload();
}

HostField DeviceMaterial::all_on_host() const {
  HostField all = host_;
  all.layout.components = field_.layout.components;
  return all;
}

void DeviceMaterial::upload() {
  if (units_) {
    units_->upload(all_on_host(), field_);
  } else {
    values_.upload();
  }
  time_ = ghost_time_ = NAN;
}

void DeviceMaterial::download(const Box& up_to_date) {
  if (units_) return units_->download(field_, all_on_host(), up_to_date);
  values_.download();
}

const HostField& DeviceMaterial::host_at(double time) {
  move_to(time);
  if (mover_) download();
  return host_;
}

void DeviceMaterial::replace(const HostField& material) {
  for (int m = 0; m < material.layout.components; ++m)
    for_cells(host_.block, [&](const Index3& cell) { host_(m, cell) = material(m, cell); });
  upload();
}

void DeviceMaterial::set_boundaries(GhostPlan plan, const Neighbours& neighbours) {
  for (GhostSide& side : plan.sides) side.values = 0;
  Kokkos::fence();  // before the old filler's buffers go
  filler_.emplace(plan, neighbours, field_.layout, test_switches_);
  ghost_time_ = NAN;
  fill_ghosts();
  // A boundary formula at a corner reads the material of a ghost cell.
  download(field_.layout.interior());
  if (problem_.model.has_face_velocities) {
    finish_face_velocities(problem_, host_);
    upload();
    fill_ghosts();
  }
}

void DeviceMaterial::fill_ghosts() {
  static const std::string name = "sharpwave::material_ghosts";
  const auto fill = [&](const GhostPlan& sides) {
    fill_ghosts_with(
        name, GhostKernel<NoPhysics>{{}, sides, field_, problem_.model.vector_material, {}, {}});
  };
  filler_->fill(field_, fill);
}

void DeviceMaterial::move_to(double time) {
  if (!mover_ || time == time_) return;
  mover_->run(time, {{}, field_, field_, host_.block.begin, {}});
  time_ = time;
  ghost_time_ = NAN;  // the last pack of each row spills into the ghost cells
}

void DeviceMaterial::prepare_stage(double time) {
  move_to(time);
  if (!mover_ || time == ghost_time_) return;
  fill_ghosts();
  ghost_time_ = time;
}

}  // namespace sharpwave
