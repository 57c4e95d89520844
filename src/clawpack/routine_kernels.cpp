#include "clawpack/routine_kernels.hpp"

#include "base/parallel.hpp"
#include "clawpack/pencil.hpp"
#include "grid/host_field.hpp"
#include "kernels/ghost_kernel.hpp"
#include "solver/kernels.hpp"

namespace sharpwave {
namespace {

class RoutineKernels final : public Kernels {
 public:
  RoutineKernels(Routine routine, int vector, bool uses_wave_slopes)
      : routine_(std::move(routine)), vector_(vector), uses_wave_slopes_(uses_wave_slopes) {}

  Kokkos::View<double*> reserve(const Layout& layout) override {
    const Layout one_component(layout.dimension, layout.cells, 1, 0);
    storage_ = Kokkos::View<double*>("rates", one_component.size);
    rates_ = {storage_, one_component};
    return storage_;
  }

  void poison_shared_scratch() override {}  // there is none

  void fill_ghosts(const GhostPlan& plan, const Field& q, const Field& /*material*/,
                   Borrowed<const double> values, Borrowed<Report> report) const override {
    fill_ghosts_with("sharpwave::ghosts",
                     GhostKernel<NoPhysics>{{}, plan, q, vector_, values, report});
  }

  /// The new state's memory first gathers what each direction takes from a cell.
  void run_stage(const Stage& stage, const Box& cells) const override {
    for (int axis = 0; axis < stage.from.layout.dimension; ++axis) sweep(stage, cells, axis);
    double rate = 0;
    for_cells(cells, [&](const Index3& cell) { rate = max(rate, update(stage, cell)); });
    stage.report(0).raise_rate(rate);
  }

  void accumulate(const Averaging& job) const override {
    for_cells(job.before.layout.interior(), [&](const Index3& cell) {
      int component = 0;
      for (int v = 0; v < job.before.layout.components; ++v) {
        job.add(v, component, cell, *job.before.at(v, cell), *job.after.at(v, cell));
      }
    });
  }

 private:
  void sweep(const Stage& stage, const Box& cells, int axis) const {
    Box pencils = cells;
    pencils.end[axis] = pencils.begin[axis] + divide_up(cells.extent()[axis], Pencil::max_cells);
    in_parallel(
        pencils.extent().product(),
        [&](Offset begin, Offset end) {
          Pencil pencil(routine_, uses_wave_slopes_);
          for_cells(pencils, begin, end, [&](Index3 first) {
            first[axis] = cells.begin[axis] + (first[axis] - cells.begin[axis]) * Pencil::max_cells;
            run_pencil(pencil, stage, axis, first,
                       std::min(+Pencil::max_cells, cells.end[axis] - first[axis]));
          });
        },
        Pencil::max_cells);
  }

  void run_pencil(Pencil& pencil, const Stage& stage, int axis, const Index3& first,
                  int count) const {
    const Routine::Signature& sizes = routine_.signature();
    const auto cell = [&](int i) {
      Index3 result = first;
      result[axis] += i;
      return result;
    };
    pencil.averages.q.clear();
    pencil.averages.aux.clear();
    for (int i = -Pencil::ghosts; i < count + Pencil::ghosts; ++i) {
      for (int v = 0; v < sizes.variables; ++v)
        pencil.averages.q.push_back(*stage.from.at(v, cell(i)));
      for (int m = 0; m < sizes.materials; ++m)
        pencil.averages.aux.push_back(*stage.material.at(m, cell(i)));
    }
    pencil.solve(axis);

    const auto gather = [&](double& sum, double start, double term) {
      sum = (axis == 0 ? start : sum) + stage.inverse_spacing[axis] * term;
    };
    for (int i = 0; i < count; ++i) {
      for (int v = 0; v < sizes.variables; ++v) {
        double& loss = stage.to(stage.from.layout.offset(v, cell(i)));
        gather(loss, stage.has_source ? -loss : 0, pencil.fluctuation(i, v));
      }
      gather(*rates_.at(0, cell(i)), 0, pencil.speed(i, stage.sound_share[axis]));
    }
  }

  /// Returns the cell's rate, or infinity if it is not finite.
  double update(const Stage& stage, const Index3& cell) const {
    const double capacity =
        stage.has_capacity ? *stage.material.at(routine_.signature().materials, cell) : 1;
    double rate = *rates_.at(0, cell) / capacity;
    for (int v = 0; v < stage.from.layout.components; ++v) {
      const Offset at = stage.from.layout.offset(v, cell);
      stage.to(at) = stage.blend(stage.from.values(at) - stage.dt * stage.to(at) / capacity, at);
      if (!is_finite(stage.to(at))) rate = HUGE_VAL;
    }
    return is_finite(rate) ? rate : HUGE_VAL;
  }

  Routine routine_;
  int vector_;
  bool uses_wave_slopes_;
  Kokkos::View<double*> storage_;
  Field rates_;
};

}  // namespace

bool attach_routine(Model& model, const Routine& routine) {
  model.make_kernels = [routine, vector = model.vector_variable](const Scheme& scheme) {
    return std::make_unique<RoutineKernels>(routine, vector,
                                            scheme.reconstruction == Reconstruction::wave);
  };
  return device_is_host;
}

}  // namespace sharpwave
