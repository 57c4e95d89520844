// The material on the device, with its ghost cells and its mirror on the host.
#pragma once

#include <optional>

#include "device/device_field.hpp"
#include "device/ghost_filler.hpp"
#include "device/single_field.hpp"
#include "modules/cell_kernel.hpp"

namespace sharpwave {

class DeviceMaterial {
 public:
  /// Makes and checks the material of a block. `problem` must outlive this object.
  DeviceMaterial(const Problem& problem, const Box& block, const TestSwitches& switches);

  const Field& device() const { return field_; }
  /// The fields that have names. Those that move are valid only after `host_at`.
  const HostField& host() const { return host_; }
  const HostField& host_at(double time);

  /// From now on the device holds floats. This and the next must be followed by set_boundaries.
  void narrow(const std::vector<Unit>& units);
  void replace(const HostField& material);
  /// Fills the ghost cells. All ranks call this.
  void set_boundaries(GhostPlan plan, const Neighbours& neighbours);

  /// Brings the cells of the block to a time.
  void move_to(double time);
  /// The same with the ghost cells. All ranks call this.
  void prepare_stage(double time);

 private:
  HostField all_on_host() const;
  void upload();
  /// The cells of `up_to_date` need not be copied.
  void download(const Box& up_to_date = {});
  void fill_ghosts();

  const Problem& problem_;
  TestSwitches test_switches_;
  Mirrored<double> values_;
  Field field_;
  HostField host_;
  std::optional<FloatUnits> units_;
  std::optional<GhostFiller> filler_;
  std::optional<CellKernel> mover_;
  double time_ = NAN;  // of the cells, if they move
  double ghost_time_ = NAN;
};

}  // namespace sharpwave
