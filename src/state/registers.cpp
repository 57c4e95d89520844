#include "state/registers.hpp"

#include "base/notice.hpp"
#include "base/world.hpp"
#include "kernels/launch/launch.hpp"

namespace sharpwave {

Registers::Registers(const Layout& layout, const Box& block, Register last,
                     const TestSwitches& switches)
    : layout_(layout),
      host_layout_(layout.dimension, layout.cells, layout.components, layout.ghosts),
      block_(block),
      last_(last),
      test_switches_(switches) {
  // Between steps two registers are free, and on a CPU the host's doubles take their place.
  const bool shares = layout.is_single && device_is_host && !switches.separate_mirrors;
  world::together([&] {
    SetUpMeter meter("the memory", register_count);
    if (shares) spare_ = allocate_field("state", layout, switches, 2);
    const std::size_t size = spare_.size() / 2;
    std::size_t taken = 0;
    for (const Register name : {Register::start, Register::a, Register::b, Register::saved}) {
      if (shares && name != Register::start && name != last) {
        view(name) = Kokkos::subview(spare_, std::pair(taken, taken + size));
        taken += size;
      } else {
        view(name) = allocate_field("state", layout, switches);
      }
      meter.advance(1);
    }
    if (shares) {
      mirror_ = make_mirror(spare_, switches);
    } else if (layout.is_single) {
      mirror_ = zeros_on_host<double>("state_mirror", host_layout_.size + 2 * host_layout_.pitch);
    }
  });
}

HostField Registers::mirror(Register name) {
  // On a CPU the mirror of doubles is the register itself, and costs neither memory nor a copy.
  if (!layout_.is_single &&
      (mirror_.size() == 0 || (device_is_host && !test_switches_.separate_mirrors)))
    mirror_ = make_mirror(view(name), test_switches_);
  return {mirror_.data(), host_layout_, block_};
}

HostField Registers::host() { return mirror(Register::start); }

HostField Registers::download() {
  if (!units_) return inspect(Register::start);
  units_->download((*this)[Register::start], host());
  return host();
}

void Registers::upload() {
  if (units_) {
    units_->upload(host(), (*this)[Register::start]);
  } else {
    copy_now(view(Register::start), mirror_);
  }
}

HostField Registers::inspect(Register name) {
  if (!units_) {
    const HostField field = mirror(name);
    copy_now(mirror_, view(name));
    return field;
  }
  if (!inspected_) inspected_.emplace(host_layout_, block_);
  units_->download((*this)[name], *inspected_);
  return static_cast<const HostField&>(*inspected_);
}

}  // namespace sharpwave
