// The values of the boundary formulas on the device, for all stages of a step.
#pragma once

#include <utility>
#include <vector>

#include "boundary/boundary_values.hpp"
#include "device/device_field.hpp"
#include "time/integrator.hpp"

namespace sharpwave {

class DeviceBoundary {
 public:
  /// `boundary` and `integrator` must outlive this object.
  DeviceBoundary(BoundaryValues& boundary, const Integrator& integrator,
                 const TestSwitches& switches);

  /// Sends the values, and those that do not depend on time only once. This does not wait, so the
  /// host must have waited for the device before it calls again.
  void begin_step(double time, double dt);

  Borrowed<const double> of_stage(int number) const {
    return Borrowed<const double>(values_.device.data() + number * count_, count_);
  }

  /// The formula that was not finite in this step, if any.
  const Formula* failed_formula() const { return failed_formula_; }

 private:
  using Range = std::pair<Offset, Offset>;

  BoundaryValues& boundary_;
  const Integrator& integrator_;
  Offset count_;  // for each stage
  Pinned<double> values_;
  std::vector<Range> varying_;
  bool has_steady_values_ = false;
  const Formula* failed_formula_ = nullptr;
};

}  // namespace sharpwave
