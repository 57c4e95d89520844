// From an equation's struct to its Model, with no kernels.
#pragma once

#include <algorithm>

#include "kernels/riemann/equation.hpp"
#include "problem/model.hpp"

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

template <class Eq>
Model describe_fields(const Eq& equation) {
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
  model.has_eigenvectors = has_eigenvectors<Eq> || is_scalar<Eq>;
  model.is_scalar = is_scalar<Eq>;
  model.has_interface_source = has_interface_source<Eq>;
  model.has_bed_source = has_bed_source<Eq>;
  model.has_face_quadrature = has_face_quadrature<Eq>;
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
  model.speeds = [equation](const double* q, const double* material, int axis) {
    FaceState<Eq, double> side{};
    for (int v = 0; v < num_face_variables<Eq>; ++v)
      side.q[v] = q[turned(v, Eq::vector_variable, axis)];
    for (int m = 0; m != num_materials<Eq>; ++m)
      side.material[m] = material[turned(m, Eq::vector_material, axis)];
    const auto solution =
        solve_riemann(equation, evaluated(equation, side), evaluated(equation, side));
    return std::array<double, 2>{solution.flow, solution.sound};
  };
  return model;
}

}  // namespace sharpwave
