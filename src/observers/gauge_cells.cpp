#include "observers/gauge_cells.hpp"

#include <algorithm>
#include <utility>

#include "kernels/launch/launch.hpp"

namespace sharpwave {
namespace {

struct Gather {
  Field field;
  Borrowed<const Offset> offsets;  // of the cells
  Borrowed<double> buffer;
  Offset first;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    const int components = field.layout.components;
    buffer(first + n) = field(static_cast<int>(n % components), {})[offsets(n / components)];
  }
};

}  // namespace

GaugeCells::GaugeCells(Offset cells, int components, Offset most_samples,
                       const TestSwitches& switches)
    : offsets_("probed cells", cells, switches),
      components_(components),
      count_(cells * components),
      capacity_(std::clamp<Offset>((1 << 21) / (count_ + 1), 1, most_samples)),
      buffer_("probed values", capacity_ * count_, switches) {}

void GaugeCells::aim(const std::vector<Index3>& cells, const Layout& layout) {
  Offset n = 0;
  for (const Index3& cell : cells) offsets_.host(n++) = layout.offset(0, cell) - layout.origin;
  offsets_.upload();
}

void GaugeCells::sample(Field field) {
  if (held_ == capacity_) download();
  field.layout.components = components_;
  for_each("sharpwave::probe", count_,
           Gather{field, offsets_.device, buffer_.device, held_++ * count_});
}

void GaugeCells::download() {
  buffer_.download();
  const double* values = buffer_.host.data();
  on_host_.insert(on_host_.end(), values, values + held_ * count_);
  held_ = 0;
}

std::vector<double> GaugeCells::drain() {
  download();
  return std::exchange(on_host_, {});
}

}  // namespace sharpwave
