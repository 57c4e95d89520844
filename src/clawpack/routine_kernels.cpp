#include "clawpack/routine_kernels.hpp"

#include <utility>

#include "clawpack/pencil.hpp"
#include "grid/host_field.hpp"
#include "kernels/launch/ghost_kernel.hpp"
#include "modules/kernels.hpp"

namespace sharpwave {
namespace {

/// How the routine has failed, until the solver asks.
using FailureNote = std::optional<std::string>;

/// Cuts a box into pieces of lines along an axis, and calls visit(first cell, count) on each.
template <class Visit>
void for_pieces(const Box& cells, int axis, int length, const Visit& visit) {
  Box pieces = cells;
  pieces.end[axis] = pieces.begin[axis] + divide_up(cells.extent()[axis], length);
  for_cells(pieces, [&](Index3 first) {
    first[axis] = cells.begin[axis] + (first[axis] - cells.begin[axis]) * length;
    visit(first, std::min(length, cells.end[axis] - first[axis]));
  });
}

/// These use one thread. Only one may be in the routine, and others cost more in waiting for their
/// turn than they save.
class RoutineKernels final : public Kernels {
 public:
  RoutineKernels(Routine routine, int vector, const Scheme& scheme,
                 std::shared_ptr<FailureNote> note)
      : routine_(std::move(routine)), vector_(vector), scheme_(scheme), note_(std::move(note)) {}

  Kokkos::View<double*> reserve(const Layout& layout, int /*rows*/) override {
    const Layout one_component(layout.dimension, layout.cells, 1, 0);
    storage_ = Kokkos::View<double*>("rates", one_component.size);
    rates_ = {storage_, one_component};
    return storage_;
  }

  void poison_shared_scratch() override {}  // there is none

  void fill_ghosts(const GhostPlan& plan, const Field& q, const Field& /*material*/,
                   Borrowed<const double> values, Borrowed<Report> report,
                   const SideFields& /*kept*/) const override {
    fill_ghosts_with("sharpwave::ghosts",
                     GhostKernel<NoPhysics>{{}, plan, q, vector_, values, report});
  }

  /// The new state's memory first gathers what each direction takes from a cell.
  void run_stage(const Stage& stage, const Box& cells) const override {
    if (stage.has_source) zero_where_idle(stage, cells);
    if (!scheme_.is_classic()) {
      for (int axis = 0; axis < stage.from.layout.dimension; ++axis) sweep(stage, cells, axis);
    } else if (stage.axis != source_only) {
      sweep(stage, cells, stage.axis);
    }
    if (*note_) return stage.report(0).raise_rate(HUGE_VAL);
    double rate = 0;
    for_pieces(cells, 0, cells.extent()[0], [&](const Index3& first, int count) {
      rate = max(rate, update(stage, first, count));
    });
    stage.report(0).raise_rate(rate);
  }

 private:
  /// The source has left nothing where it does not act.
  static void zero_where_idle(const Stage& stage, const Box& cells) {
    const Layout& layout = stage.from.layout;
    for_cells(cells, [&](const Index3& cell) {
      const bool acts = stage.source.acts_at(layout.offset(0, cell), false);
      for (int v = 0; v < layout.components; ++v) {
        if (!acts || !stage.source.acts_on(v)) stage.to(layout.offset(v, cell)) = 0;
      }
    });
  }

  void sweep(const Stage& stage, const Box& cells, int axis) const {
    for_pieces(cells, axis, Pencil::max_cells(scheme_), [&](const Index3& first, int count) {
      if (*note_) return;
      if (const auto failure = pencil_.solve(stage, axis, first, count)) {
        *note_ = "the Fortran routine " + failure->text;
      } else {
        add_up(stage, axis, first, count);
      }
    });
  }

  void add_up(const Stage& stage, int axis, const Index3& first, int count) const {
    const bool is_first = axis == 0 || scheme_.is_classic();
    const bool holds_source = stage.has_source && !scheme_.is_classic();
    const double weight = stage.geometry.inverse_spacing(axis);
    const auto add = [&](double* sums, Offset stride, bool starts_as_source, const double* terms) {
      if (is_first && !starts_as_source) {
        for (int i = 0; i < count; ++i) sums[i * stride] = weight * terms[i];
      } else {
        const double sign = is_first ? -1 : 1;
        for (int i = 0; i < count; ++i)
          sums[i * stride] = sign * sums[i * stride] + weight * terms[i];
      }
    };
    const Layout& layout = stage.from.layout;
    for (int v = 0; v < layout.components; ++v)
      add(&stage.to(layout.offset(v, first)), layout.stride(axis), holds_source,
          pencil_.residual(v));
    add(rates_.at(0, first), rates_.layout.stride(axis), false, pencil_.speed());
  }

  /// Makes the new state of some cells along x. Returns their largest rate, or infinity if one is
  /// not finite.
  double update(const Stage& stage, const Index3& first, int count) const {
    const double* const capacity =
        stage.has_capacity ? stage.material.at(routine_.sizes.materials, first) : nullptr;
    const bool is_source = scheme_.is_classic() && stage.axis == source_only;
    const double* const rates = rates_.at(0, first);
    const auto update_at = [&](auto zero, int i) {
      using Real = decltype(zero);
      const auto per_capacity = [&](const Real& amount) {
        return capacity != nullptr ? amount / load<Real>(capacity + i) : amount;
      };
      const Real rate = is_source ? zero : per_capacity(load<Real>(rates + i));
      auto is_valid = is_finite(rate);
      for (int v = 0; v < stage.from.layout.components; ++v) {
        const Offset at = stage.from.layout.offset(v, first) + i;
        const Real residual = (is_source ? -stage.dt : stage.dt) * load<Real>(&stage.to(at));
        const Real euler = load<Real>(&stage.from.values(at)) - per_capacity(residual);
        const Real q = stage.blends ? stage.blend(euler, at) : euler;
        store(&stage.to(at), q);
        is_valid = is_valid && is_finite(q);
      }
      return select(is_valid, rate, Real(HUGE_VAL));
    };
    int i = 0;
    Pack of_packs(0.0);
    for (; i + lanes<Pack> <= count; i += lanes<Pack>)
      of_packs = max(of_packs, update_at(Pack(0.0), i));
    double rate = largest_lane(of_packs);
    for (; i < count; ++i) rate = max(rate, update_at(0.0, i));
    return rate;
  }

  Routine routine_;
  int vector_;
  Scheme scheme_;
  std::shared_ptr<FailureNote> note_;
  mutable Pencil pencil_{routine_, scheme_};
  Kokkos::View<double*> storage_;
  Field rates_;
};

}  // namespace

bool attach_routine(Model& model, const Routine& routine) {
  const auto note = std::make_shared<FailureNote>();
  model.make_kernels = [routine, note, vector = model.vector_variable](const Scheme& scheme) {
    return std::make_unique<RoutineKernels>(routine, vector, scheme, note);
  };
  model.take_failure = [note] { return std::exchange(*note, std::nullopt); };
  return device_is_host;
}

}  // namespace sharpwave
