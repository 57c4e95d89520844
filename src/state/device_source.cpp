#include "state/device_source.hpp"

#include "modules/source_formulas.hpp"

namespace sharpwave {
namespace {

template <class T>
Kokkos::View<T*> copy_to_device(const std::vector<T>& values) {
  const Kokkos::View<T*> view("source", values.size());
  Kokkos::deep_copy(view, Kokkos::View<const T*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>(
                              values.data(), values.size()));
  return view;
}

CellModule with_fits(CellModule code, SeriesInStep& series) {
  code.numbers = series.fitted(code.numbers, 0);
  return code;
}

}  // namespace

DeviceSource::DeviceSource(const Problem& problem, const Integrator& integrator,
                           const Layout& layout, const Box& block, const TestSwitches& switches)
    : integrator_(integrator),
      form_(source_form(problem, block)),
      series_(problem.scheme.is_classic() ? 1 : 3),
      module_(with_fits(source_module(problem, form_), series_)),
      weights_(source_weights(form_, problem.grid, layout, block)),
      kernel_(module_, problem.grid.dimension, block, switches),
      of_time_(series_.fitted(form_.signals, time_input), first_cell_input,
               static_cast<int>(integrator.size())),
      signals_("source signals", std::ssize(integrator) * of_time_.outputs(), switches) {
  world::together([&] {
    std::vector<unsigned char> acts(SourceMap::piece_at(layout.size, layout.is_single) + 1);
    for (const Index3& cell : weights_.cells)
      acts[SourceMap::piece_at(layout.offset(0, cell), layout.is_single)] = 1;
    acts_ = copy_to_device(acts);
    cells_ = copy_to_device(weights_.cells);
    first_parts_ = copy_to_device(std::exchange(weights_.first_parts, {}));
    parts_ = copy_to_device(std::exchange(weights_.parts, {}));
    values_ = copy_to_device(std::exchange(weights_.weights, {}));
  });
  map_.acts = acts_.data();
  for (const FieldSource& source : problem.source) map_.variables |= 1U << source.component;
}

void DeviceSource::begin_step(double time, double dt) {
  series_.begin_step(time, dt);
  const auto stages = static_cast<int>(integrator_.size());
  for (int stage = 0; stage < stages; ++stage)
    of_time_.input(time_input)[stage] = time + integrator_[stage].time * dt;
  if (std::exchange(has_signals_, true) && !of_time_.reads(time_input)) return;
  of_time_.run(stages);
  for (int stage = 0; stage < stages; ++stage) {
    for (int n = 0; n < of_time_.outputs(); ++n)
      signals_.host(stage * of_time_.outputs() + n) = of_time_.output(n)[stage];
  }
  queue_copy(signals_.device, signals_.host);
}

void DeviceSource::evaluate(int stage, FormulaJob job) {
  if (weights_.cells.empty()) return;
  job.pieces = {std::ssize(weights_.cells),
                cells_.data(),
                first_parts_.data(),
                parts_.data(),
                values_.data(),
                signals_.device.data() + Offset{stage} * of_time_.outputs()};
  kernel_.run(of_time_.input(time_input)[stage], job);
}

}  // namespace sharpwave
