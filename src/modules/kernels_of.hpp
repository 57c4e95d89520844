// The Kernels of one equation, method and shape.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "kernels/launch/balance_kernel.hpp"
#include "kernels/launch/cpu_stage_kernel.hpp"
#include "kernels/launch/energy_kernel.hpp"
#include "kernels/launch/ghost_kernel.hpp"
#include "kernels/launch/gpu_stage_kernel.hpp"
#include "modules/kernels.hpp"

namespace sharpwave {

/// `Stepped` is the equation as the stage kernel has it: in single precision, in the units of the
/// floats.
template <class Eq, class Stepped, class Method, class Shape, Fact Capacity, Fact Source,
          Fact FixedFlux>
class KernelsOf final : public Kernels {
 public:
  KernelsOf(const Eq& equation, const Stepped& stepped, const Method& method)
      : equation_(equation), stepped_(stepped), method_(method) {}

  Kokkos::View<double*> reserve(const Layout& layout, int rows) override {
    needs_ = Scratch::tile_needs(rows > 0 ? rows : max_rows_3d);
    const TeamPlan plan = plan_teams<Shape, Scratch::shared_doubles, Kernel>(layout, needs_);
    teams_ = plan.teams;
    if constexpr (Team<Shape>::alone) {
      claims_ = Kokkos::View<Offset*>(
          "tile claims",
          finest_tiling<Shape>(layout.interior(), layout.dimension, needs_.rows).size());
    } else if constexpr (Eq::dimension == 3) {  // the pool need not be larger than these tiles fill
      needs_.rows = divide_up(layout.cells[1], plan.tiling.count[1]);
      needs_.planes = divide_up(layout.cells[2], plan.tiling.count[2]);
    }
    pool_ = Kokkos::View<double*>(Kokkos::view_alloc(Kokkos::WithoutInitializing, "scratch"),
                                  Offset{teams_} * Scratch::pool_doubles(needs_));
    return pool_;
  }

  void poison_shared_scratch() override { poisons_ = true; }

  void fill_ghosts(const GhostPlan& plan, const Field& q, const Field& material,
                   Borrowed<const double> values, Borrowed<Report> report,
                   const SideFields& kept) const override {
    fill_ghosts_with(
        ghost_name_,
        GhostKernel<BoundaryPhysics<Eq>>{
            {equation_, material}, plan, q, Eq::vector_variable, values, report, kept});
  }

  bool can_balance() const override { return Source != Fact::no; }
  void balance_sides(const BalanceJob& job) const override {
    if constexpr (Source != Fact::no)
      for_each(balance_name_, job.plan.columns(), BalanceKernel<Eq>{equation_, job});
  }

  void run_stage(const Stage& stage, const Box& cells) const override {
    const Update update{stepped_, method_, stage.in<Scalar<typename Shape::Real>>()};
    const Tiling& tiling = tiling_of(cells);
    // Teams that need no part of the pool may as well wait their turn, and even out the load.
    const bool has_turns = !Team<Shape>::alone && Eq::dimension == 2 && pool_.size() == 0;
    const int teams = has_turns ? tiling.size() : std::min(teams_, tiling.size());
    const auto launch = [&](const Kernel& kernel) {
      for_each_team<Shape, Scratch::shared_doubles>(stage_name_, teams, kernel, poisons_);
    };
    if constexpr (Team<Shape>::alone) {
      launch({update, tiling, pool_, Scratch::pool_doubles(needs_), {claims_, ++launches_}});
    } else {
      launch({update, tiling, pool_, Scratch::pool_doubles(needs_)});
    }
  }

  /// A GPU's teams have a tile or two each, and would gain little by leaving parts out.
  bool can_skip() const override { return Team<Shape>::alone; }

  void derive(const Deriving& job) const override {
    if constexpr (num_derived<Eq> != 0)
      for_each(derive_name_, RowPieces{job.q.layout.cells}.count(),
               DeriveKernel<Eq>{equation_, job});
  }

  void average_derived(const Averaging& job) const override {
    if constexpr (num_derived<Eq> != 0)
      for_each(average_name_, RowPieces{job.q.layout.cells}.count(),
               AverageKernel<Eq>{equation_, job});
  }

  double sum_energy(const EnergyJob& job, EnergyJob::Term term) const override {
    double sum = 0;
    if constexpr (HasEnergy<Eq>) {
      sum = sum_each("sharpwave::energy", job.cells.extent().product(),
                     EnergyKernel<Eq>{equation_, job, term});
    }
    return sum;
  }

  void add_income(const EnergyJob& job, int side, double dt_dx,
                  const Borrowed<double>& income) const override {
    if constexpr (HasEnergy<Eq>) {
      for_each(income_name_, job.cells.extent().product(),
               IncomeKernel<Eq>{equation_, job, side / 2, side % 2 == 0 ? 1.0 : -1.0,
                                job.drift[side / 2], dt_dx, income});
    }
  }

 private:
  using Update = StageUpdate<Stepped, Method, typename Shape::Real, Capacity, Source, FixedFlux>;
  using Kernel = std::conditional_t<Team<Shape>::alone, CpuStageKernel<Update, Shape>,
                                    GpuStageKernel<Update, Shape>>;
  using Scratch = typename Kernel::Scratch;

  /// The stages come with the same few boxes again and again.
  const Tiling& tiling_of(const Box& cells) const {
    for (const Tiling& known : tilings_) {
      if (memcmp(&known.box, &cells, sizeof cells) == 0) return known;
    }
    return tilings_.emplace_back(make_tiling<Shape>(cells, Eq::dimension, teams_, needs_));
  }

  const std::string ghost_name_ = "sharpwave::ghosts";
  const std::string balance_name_ = "sharpwave::balance";
  const std::string stage_name_ = "sharpwave::stage";
  const std::string derive_name_ = "sharpwave::derive";
  const std::string average_name_ = "sharpwave::average";
  const std::string income_name_ = "sharpwave::income";
  Eq equation_;
  Stepped stepped_;
  Method method_;
  int teams_ = 1;
  TileNeeds needs_;
  mutable std::vector<Tiling> tilings_;
  Kokkos::View<double*> pool_;
  Kokkos::View<Offset*> claims_;
  mutable Offset launches_ = 0;
  bool poisons_ = false;
};

namespace detail {

template <class Shape, Fact Capacity, Fact Source, Fact FixedFlux, class Eq, class Stepped,
          class Method>
std::unique_ptr<Kernels> kernels_of(const Eq& equation, const Stepped& stepped,
                                    const Method& method) {
  return std::make_unique<KernelsOf<Eq, Stepped, Method, Shape, Capacity, Source, FixedFlux>>(
      equation, stepped, method);
}

template <class Shape, class Eq, class Method>
std::unique_ptr<Kernels> kernels_of(const Eq& equation, const Method& method) {
  return kernels_of<Shape, Fact::open, Fact::open, Fact::open>(equation, equation, method);
}

}  // namespace detail
}  // namespace sharpwave
