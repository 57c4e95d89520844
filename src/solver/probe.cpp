#include "solver/probe.hpp"

#include <algorithm>
#include <utility>

#include "kernels/machine/launch.hpp"

namespace sharpwave {
namespace {

struct Gather {
  Borrowed<const double> state;
  Borrowed<const Offset> offsets;
  Borrowed<double> buffer;
  Offset first;

  SHARPWAVE_INLINE void operator()(Offset n) const { buffer(first + n) = state(offsets(n)); }
};

}  // namespace

Probe::Probe(const std::vector<Index3>& cells, const Layout& layout, const Strictness& strictness)
    : offsets_("probed cells", static_cast<Offset>(cells.size()) * layout.components, strictness),
      capacity_(
          std::clamp<Offset>((1 << 21) / (static_cast<Offset>(offsets_.host.size()) + 1), 1, 256)),
      buffer_("probed values", capacity_ * static_cast<Offset>(offsets_.host.size()), strictness) {
  Offset n = 0;
  for (const Index3& cell : cells) {
    for (int v = 0; v < layout.components; ++v) offsets_.host(n++) = layout.offset(v, cell);
  }
  offsets_.upload();
}

void Probe::sample(const Borrowed<const double>& state) {
  if (held_ == capacity_) download();
  const auto count = static_cast<Offset>(offsets_.device.size());
  for_each("sharpwave::probe", count,
           Gather{state, offsets_.device, buffer_.device, held_++ * count});
}

void Probe::download() {
  buffer_.download();
  const double* values = buffer_.host.data();
  on_host_.insert(on_host_.end(), values, values + held_ * offsets_.host.size());
  held_ = 0;
}

std::vector<double> Probe::drain() {
  download();
  return std::exchange(on_host_, {});
}

}  // namespace sharpwave
