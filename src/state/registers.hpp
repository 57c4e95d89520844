// The copies of the state on the device, and the one through which the host reaches them.
#pragma once

#include <array>
#include <optional>

#include "device/single_field.hpp"
#include "time/integrator.hpp"

namespace sharpwave {

class Registers {
 public:
  /// `layout` is the device's. The register `last` and `start` change places after each step.
  Registers(const Layout& layout, const Box& block, Register last, const TestSwitches& switches);

  /// For floats, before the first upload.
  void set_units(const std::vector<Unit>& units) { units_.emplace(units, test_switches_); }

  Field operator[](Register name) const {
    return {views_[static_cast<int>(name)], layout_, units_ ? units_->on_device() : nullptr};
  }
  void accept() { std::swap(view(Register::start), view(last_)); }

  /// The host's copy of the state, as it was left.
  HostField host();
  /// Brings that up to date. It is valid until the next stage, and may spoil all other registers.
  HostField download();
  void upload();
  /// Any register, between stages. It spoils none.
  HostField inspect(Register name);

 private:
  Kokkos::View<double*>& view(Register name) { return views_[static_cast<int>(name)]; }
  HostField mirror(Register name);

  Layout layout_, host_layout_;
  Box block_;
  Register last_;
  TestSwitches test_switches_;
  std::array<Kokkos::View<double*>, register_count> views_;
  Kokkos::View<double*> spare_;  // holds two registers of floats, or the host's doubles
  Mirror<double> mirror_;
  std::optional<FloatUnits> units_;
  std::optional<OwnedField> inspected_;
};

}  // namespace sharpwave
