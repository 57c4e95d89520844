// The integrals of [average] over time, on the device: of each field's mean over a cell, and of the
// mean of its square.
//
// The integral is one more unknown of the Runge-Kutta method, and so has its order. What a field's
// variation within a cell adds is of the size of Δx², so the stages at the middle of the step
// suffice for it. The classic scheme is of second order, and takes the trapezoidal rule alone.
#pragma once

#include <vector>

#include "modules/kernels.hpp"
#include "state/device_material.hpp"
#include "time/integrator.hpp"

namespace sharpwave {

class Averages {
 public:
  /// The arguments but `integrator` and `switches` must outlive this object.
  Averages(const Problem& problem, const Integrator& integrator, const Kernels& kernels,
           DeviceMaterial& material, const TestSwitches& switches);

  /// After the material's ghost cells are filled. All ranks call this.
  void set_boundaries(const Boundaries& boundaries);

  /// Before a step, with the rate of the last.
  void note_waves(double wave_rate);
  /// Notes the state that a stage starts from, with its ghost cells, in the step from `time`.
  void after_stage(int number, const Field& q, double time, double dt);
  /// Adds the step to the integrals. Until then it has left no trace in them.
  void accept(const Field& before, const Field& after, double time, double end);

  Field on_device() const { return {integrals_.device, step_.layout}; }
  HostField download();
  void upload() { integrals_.upload(); }

 private:
  struct StageWeights {
    double of_means, of_variation;
  };

  bool covers_step_from(double time) const {
    return time >= problem_.average.from && time < problem_.average.to;
  }
  void add_means(const Field& q, double weight, bool is_first);
  void add_variation(const Field& q, double weight);

  const Problem& problem_;
  const Kernels& kernels_;
  DeviceMaterial& material_;
  std::vector<StageWeights> weights_;
  std::vector<int> fields_;  // their places among the model's field_names()
  double dry_depth_ = 0;
  Mirrored<double> integrals_;
  DeviceField step_;  // the integrals over the present step
  DeviceField derived_;
  Mirrored<unsigned char> reaches_;
};

}  // namespace sharpwave
