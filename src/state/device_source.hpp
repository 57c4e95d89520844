// [source] on the device.
#pragma once

#include "fields/source_weights.hpp"
#include "modules/cell_kernel.hpp"
#include "time/integrator.hpp"
#include "time/series_in_step.hpp"

namespace sharpwave {

class DeviceSource {
 public:
  /// All ranks make one alike. `layout` is the state's, and `integrator` must outlive this object.
  DeviceSource(const Problem& problem, const Integrator& integrator, const Layout& layout,
               const Box& block, const TestSwitches& switches);

  const SourceMap& map() const { return map_; }
  bool acts_everywhere() const { return form_.acts_everywhere; }
  /// The first cell of each piece in which it acts.
  const std::vector<Index3>& pieces() const { return weights_.cells; }
  /// Whether it acts in a cell that touches a side of the grid, on any rank.
  bool meets_side(int side) const { return weights_.meets_side[side]; }
  const std::array<double, max_sides>& ending() const { return weights_.ending; }
  std::vector<double> driving_rates(const Problem& problem, const HostField& material) const {
    return sharpwave::driving_rates(form_, weights_, problem, material);
  }
  bool reads_neighbours() const { return module_.reads_neighbours; }

  /// Sends the signals for all stages. As for DeviceBoundary, the host must have waited since the
  /// last call.
  void begin_step(double time, double dt);
  /// Writes the values for a stage of that step into the job's field, where the source acts.
  void evaluate(int stage, FormulaJob job);

 private:
  const Integrator& integrator_;
  SourceForm form_;
  SeriesInStep series_;
  CellModule module_;
  SourceWeights weights_;
  CellKernel kernel_;
  Kokkos::View<Index3*> cells_;
  Kokkos::View<Offset*> first_parts_;
  Kokkos::View<SourcePieces::Part*> parts_;
  Kokkos::View<double*> values_;
  Kokkos::View<unsigned char*> acts_;
  SourceMap map_;
  Program of_time_;
  Pinned<double> signals_;
  bool has_signals_ = false;
};

}  // namespace sharpwave
