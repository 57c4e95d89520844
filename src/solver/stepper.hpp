// The state on the device, and single steps of it. How long a step should be is not decided here.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>

#include "solver/boundary_values.hpp"
#include "solver/device_field.hpp"
#include "solver/integrator.hpp"
#include "solver/kernels.hpp"

namespace sharpwave {

struct Attempt {
  double rate;  // the largest CFL number per unit of time; infinite if a cell became invalid
  std::int64_t safeguarded;
};

class Stepper {
 public:
  /// Makes the material and the initial state. `problem` must outlive the stepper.
  Stepper(const Problem& problem, const Strictness& strictness);

  /// Copies the state to the host, where it is valid until the next step.
  HostField download();
  /// Takes back the field that `download` gave, with whatever was changed in it.
  void upload();
  const HostField& material() const { return host_material_; }

  void set_boundaries(const Boundaries& boundaries);
  bool boundaries_depend_on_time() const { return boundary_->depends_on_time(); }
  /// The boundary formula that was not finite in the last attempt, if any.
  const Formula* failed_formula() const { return failed_formula_; }

  int stages() const { return static_cast<int>(integrator_.size()); }

  /// The rate of the present state.
  double measure_rate(double time);

  /// Computes a step, and leaves the state as it is until `accept` is called.
  Attempt attempt(double time, double dt);
  void accept();

  /// Repeats a failed step stage by stage, and describes the first invalid cell.
  std::optional<std::string> diagnose(double time, double dt);

 private:
  Kokkos::View<double*>& view(Register name) { return registers_[static_cast<int>(name)]; }
  HostField download(Register name);
  void begin_step(double time, double dt);
  void run_stage(int number, double dt);
  Attempt read_report();

  const Problem& problem_;
  Strictness strictness_;
  Box block_;
  Layout layout_;
  Integrator integrator_;
  std::unique_ptr<Kernels> kernels_;
  std::array<Kokkos::View<double*>, register_count> registers_;
  Mirror<double> mirror_;
  Mirrored<double> material_;
  HostField host_material_;
  std::optional<BoundaryValues> boundary_;
  Mirrored<double> boundary_values_;
  const Formula* failed_formula_ = nullptr;
  Mirrored<Report> report_;
  Stage stage_{};
};

}  // namespace sharpwave
