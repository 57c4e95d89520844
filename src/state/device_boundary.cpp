#include "state/device_boundary.hpp"

namespace sharpwave {

DeviceBoundary::DeviceBoundary(BoundaryValues& boundary, const Integrator& integrator,
                               const TestSwitches& switches)
    : boundary_(boundary),
      integrator_(integrator),
      count_(boundary.plan().values_per_stage),
      values_("boundary values", static_cast<Offset>(integrator.size()) * count_, switches) {
  for (Offset stage = 0; stage < static_cast<Offset>(values_.host.size()); stage += count_) {
    for (const auto& [begin, end] : boundary.varying_ranges()) {
      if (varying_.empty() || varying_.back().second != stage + begin)
        varying_.emplace_back(stage + begin, 0);
      varying_.back().second = stage + end;
    }
  }
}

void DeviceBoundary::begin_step(double time, double dt) {
  failed_formula_ = nullptr;
  if (count_ == 0 || (has_steady_values_ && varying_.empty())) return;
  failed_formula_ =
      boundary_.evaluate(time, dt, integrator_, values_.host.data(), has_steady_values_);
  if (has_steady_values_) {
    for (const Range& range : varying_)
      queue_copy(Kokkos::subview(values_.device, range), Kokkos::subview(values_.host, range));
  } else {
    queue_copy(values_.device, values_.host);
    has_steady_values_ = failed_formula_ == nullptr;
  }
}

}  // namespace sharpwave
