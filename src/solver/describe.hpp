// From an equation's struct to its Model. This is where its kernels are instantiated.
#pragma once

#include <algorithm>
#include <memory>

#include "problem/model.hpp"
#include "solver/choose_kernels.hpp"

namespace sharpwave {

namespace detail {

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
  if (num_variables<Eq> == 1 && !has_interface_source<Eq>) return Reconstruction::component;
  if (!has_eigenvectors<Eq>) return Reconstruction::wave;
  if constexpr (Eq::carries_sound) {
    // With a nonlinear law, `characteristic` is the form that has one-sided stencils.
    if (!Eq::is_linear) return Reconstruction::balanced;
  }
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
  model.has_face_velocities = Eq::has_face_velocities;
  if constexpr (Eq::carries_sound) {
    model.modulus_powers.assign(Eq::modulus_powers.begin(), Eq::modulus_powers.end());
    model.default_limiter = Limiter::transmission;
  }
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
  model.why_unsupported = detail::why_unsupported<Eq>;
  model.make_kernels = [equation](const Scheme& scheme) {
    return detail::choose_kernels<Shape>(equation, scheme);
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
