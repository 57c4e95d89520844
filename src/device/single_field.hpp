// Fields of floats on the device, and their copies as doubles on the host.
#pragma once

#include <vector>

#include "device/device_field.hpp"
#include "grid/host_field.hpp"

namespace sharpwave {

class FloatUnits {
 public:
  FloatUnits(const std::vector<Unit>& units, const TestSwitches& switches);

  const Unit* on_device() const { return units_.device.data(); }

  /// These copy the ghost cells too. `to` and `from` have the same cells and ghosts. In `left_out`,
  /// `to` keeps its values.
  void upload(const HostField& from, const Field& to) const;
  void download(const Field& from, const HostField& to, const Box& left_out = {}) const;

 private:
  Mirrored<Unit> units_;
};

}  // namespace sharpwave
