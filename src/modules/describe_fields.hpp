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
  if (num_variables<Eq> == 1 && !HasInterfaceSource<Eq>) return Reconstruction::component;
  if (!HasEigenbasis<Eq>) return Reconstruction::wave;
  return HasInterfaceSource<Eq> || LeadsToFace<Eq> ? Reconstruction::balanced
                                                   : Reconstruction::characteristic;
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
  model.has_source = HasSource<Eq>;
  model.has_inertia = HasInertia<Eq>;
  model.has_eigenvectors = HasEigenbasis<Eq> || ScalarEquation<Eq>;
  model.is_scalar = ScalarEquation<Eq>;
  model.has_interface_source = HasInterfaceSource<Eq>;
  model.has_smooth_source = HasSmoothSource<Eq>;
  model.has_face_quadrature = HasFaceQuadrature<Eq>;
  model.default_reconstruction = detail::default_reconstruction<Eq>();
  model.has_face_velocities = Eq::has_face_velocities;
  model.has_energy = HasEnergy<Eq>;
  model.rules.to_means = Eq::MaterialRules::to_means;
  model.rules.from_means = Eq::MaterialRules::from_means;
  if constexpr (Eq::MaterialRules::is_mixed) {
    const auto& powers = Eq::MaterialRules::modulus_powers;
    model.rules.modulus_powers.assign(powers.begin(), powers.end());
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
      side.q[v] = q[rotated(v, Eq::vector_variable, axis)];
    for (int m = 0; m != num_materials<Eq>; ++m)
      side.material[m] = material[rotated(m, Eq::vector_material, axis)];
    const auto solution =
        solve_riemann(equation, evaluated(equation, side), evaluated(equation, side));
    return std::array<double, 2>{solution.flow, solution.sound};
  };
  return model;
}

}  // namespace sharpwave
