// From an equation's struct to its Model. This is where its kernels are instantiated.
#pragma once

#include <algorithm>
#include <memory>

#include "kernels/ghost_kernel.hpp"
#include "kernels/methods/classic.hpp"
#include "kernels/methods/semi_discrete.hpp"
#include "kernels/reconstruction/wave_slope.hpp"
#include "kernels/reconstruction/weno5.hpp"
#include "kernels/stage_kernel.hpp"
#include "problem/model.hpp"
#include "solver/kernels.hpp"

namespace sharpwave {

template <class Eq, class Method, class Shape>
class KernelsOf final : public Kernels {
 public:
  KernelsOf(const Eq& equation, const Method& method) : equation_(equation), method_(method) {}

  Kokkos::View<double*> reserve(const Layout& layout) override {
    teams_ = plan_teams<Shape>(layout).teams;
    pool_ = Kokkos::View<double*>(Kokkos::view_alloc(Kokkos::WithoutInitializing, "scratch"),
                                  Offset{teams_} * Scratch::pool_doubles);
    return pool_;
  }

  void poison_shared_scratch() override { poisons_ = true; }

  void fill_ghosts(const GhostPlan& plan, const Field& q, const Field& material,
                   Borrowed<const double> values, Borrowed<Report> report) const override {
    fill_ghosts_with(ghost_name_,
                     GhostKernel<BoundaryPhysics<Eq>>{
                         {equation_, material}, plan, q, Eq::vector_variable, values, report});
  }

  void run_stage(const Stage& stage, const Box& cells) const override {
    const Tiling tiling = make_tiling<Shape>(cells, Eq::dimension, teams_);
    for_each_team<Shape, Scratch::shared_doubles>(
        stage_name_, std::min(teams_, tiling.size()),
        StageKernel<Eq, Method, Shape>{equation_, method_, stage, tiling, pool_}, poisons_);
  }

  void accumulate(const Averaging& job) const override {
    for_each(average_name_, job.before.layout.cells.product(), AverageKernel<Eq>{equation_, job});
  }

 private:
  using Scratch = StageScratch<Eq, Method, Shape>;
  const std::string ghost_name_ = "sharpwave::ghosts";
  const std::string stage_name_ = "sharpwave::stage";
  const std::string average_name_ = "sharpwave::average";
  Eq equation_;
  Method method_;
  int teams_ = 1;
  Kokkos::View<double*> pool_;
  bool poisons_ = false;
};

namespace detail {

/// With one variable the four reconstructions are the same, and one kernel serves them all.
template <class Eq>
constexpr bool is_scalar = num_variables<Eq> == 1 && !has_interface_source<Eq>;

template <class Shape, class Eq, class Method>
std::unique_ptr<Kernels> kernels_of(const Eq& equation, const Method& method) {
  return std::make_unique<KernelsOf<Eq, Method, Shape>>(equation, method);
}

template <class Shape, class Eq, class Weno>
std::unique_ptr<Kernels> weno_kernels(const Eq& equation, Reconstruction form, const Weno& weno) {
  const auto with = [&](auto reconstruction) {
    return kernels_of<Shape>(equation, SemiDiscrete<decltype(reconstruction)>{reconstruction});
  };
  if constexpr (!is_scalar<Eq>) {
    if (form == Reconstruction::wave) return with(WaveSlope<Weno>{weno});
    if constexpr (has_eigenvectors<Eq>) {
      if (form == Reconstruction::balanced) {
        return with(CharacteristicWise<Weno, has_interface_source<Eq>>{weno});
      }
      if (form == Reconstruction::characteristic)
        return with(CharacteristicWise<Weno, false>{weno});
    }
  }
  return with(ComponentWise<Weno>{weno});
}

template <class Eq>
CellState<Eq, double> cell_state(const double* q, const double* material) {
  CellState<Eq, double> cell{};
  std::copy_n(q, num_variables<Eq>, cell.q.entries);
  std::copy_n(material, num_materials<Eq>, cell.material.entries);
  return cell;
}

template <class Eq>
constexpr Reconstruction default_reconstruction() {
  // `component` amplifies round-off on systems, so it is never their default.
  if (is_scalar<Eq>) return Reconstruction::component;
  if (!has_eigenvectors<Eq>) return Reconstruction::wave;
  return has_interface_source<Eq> ? Reconstruction::balanced : Reconstruction::characteristic;
}

}  // namespace detail

template <class Shape = NativeShape, class Eq>
Model describe(const Eq& equation) {
  Model model;
  model.variables.assign(Eq::variables.begin(), Eq::variables.end());
  for (const MaterialField& field : Eq::materials) {
    model.materials.push_back(
        {field.name, field.range == MaterialField::positive, field.required, ""});
  }
  model.derived_fields.assign(Eq::derived_fields.begin(), Eq::derived_fields.end());
  model.vector_variable = Eq::vector_variable;
  model.vector_material = Eq::vector_material;
  model.idle_variables = Eq::idle_variables;
  model.has_source = has_source<Eq>;
  model.has_inertia = has_inertia<Eq>;
  model.has_eigenvectors = has_eigenvectors<Eq> || detail::is_scalar<Eq>;
  model.default_reconstruction = detail::default_reconstruction<Eq>();
  model.requirement = Eq::requirement;
  model.is_valid = [equation](const double* q, const double* material) {
    return is_valid(equation, detail::cell_state<Eq>(q, material));
  };
  if constexpr (num_derived<Eq> != 0) {
    model.derive = [equation](const double* q, const double* material, double* fields) {
      const auto values = equation.derived(detail::cell_state<Eq>(q, material));
      std::copy_n(values.entries, num_derived<Eq>, fields);
    };
  }
  model.make_kernels = [equation](const Scheme& scheme) {
    if (scheme.is_classic()) return detail::kernels_of<Shape>(equation, Classic{scheme.limiter});
    return detail::weno_kernels<Shape>(equation, scheme.reconstruction, Weno5{});
  };
  return model;
}

struct KeepDefaults {
  template <class Eq>
  void operator()(Eq& /*equation*/) const {}
};

/// Describes Eq<dimension>, after `configure` has set its constants.
template <template <int> class Eq, int MaxDimension, class Shape = NativeShape,
          class Configure = KeepDefaults>
Model describe_in(int dimension, const Configure& configure = {}) {
  if constexpr (MaxDimension > 1) {
    if (dimension < MaxDimension)
      return describe_in<Eq, MaxDimension - 1, Shape>(dimension, configure);
  }
  Eq<MaxDimension> equation;
  configure(equation);
  return describe<Shape>(equation);
}

}  // namespace sharpwave
