// The maps of [extremes], on the device. NaN stands for a value that a cell has not had yet.
#pragma once

#include <optional>

#include "modules/kernels.hpp"
#include "state/device_material.hpp"

namespace sharpwave {

class ExtremeMaps {
 public:
  /// The arguments but `switches` must outlive this object. All ranks make one alike.
  ExtremeMaps(const Problem& problem, const Kernels& kernels, DeviceMaterial& material,
              const TestSwitches& switches);

  /// Takes in the state at the end of a step, or one that has replaced it. At the start of the
  /// window the maps begin afresh. To see the same state twice changes nothing.
  void observe(const Field& q, double time, double wave_rate);

  /// In the order of Extremes::datasets().
  Field on_device() const { return {maps_.device, layout_}; }
  HostField download();
  void upload() { maps_.upload(); }

 private:
  const Problem& problem_;
  const Kernels& kernels_;
  DeviceMaterial& material_;
  /// For the fields, then the arrivals: the places among the variables and then `computed_`.
  std::vector<int> sources_;
  Mirrored<double> maps_;
  Layout layout_;
  DeviceField computed_;  // the derived fields, then those from [define]
  DeviceField last_;      // each arrival's field, as it was at `last_time_`
  double last_time_ = 0;
  std::optional<CellKernel> formulas_;
};

}  // namespace sharpwave
