// An equation as the host sees it: names, rules and a way to make its kernels.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "problem/grid.hpp"
#include "problem/scheme.hpp"
#include "problem/setting.hpp"

namespace sharpwave {

struct MaterialRule {
  std::string name;
  bool positive = false;
  bool required = true;
  std::string why_uniform;  // if not empty, the field may not vary, for this reason
};

class Kernels;

struct Model {
  std::string name;
  /// The keys of [equation] with their values in TOML, defaults included.
  std::vector<std::pair<std::string, std::string>> parameters;
  Names variables;
  std::vector<MaterialRule> materials;
  Names derived_fields;
  /// Other variables in which a state may be given, and each variable as a formula of __NAME.
  Names primitives;
  Names from_primitives;
  int vector_variable = -1;
  int vector_material = -1;
  int idle_variables = 0;
  bool has_inertia = false;
  bool has_eigenvectors = false;
  bool takes_incident = true;
  bool has_source = false;
  bool is_radial = false;  // x is a radius
  bool has_face_velocities = false;
  /// For sound, K is the product of the two materials to these powers. Otherwise this is empty.
  std::vector<int> modulus_powers;
  Reconstruction default_reconstruction = Reconstruction::component;
  Limiter default_limiter = Limiter::mc;

  /// Whether a cell's variables are finite and physical. `requirement` says what that means.
  std::function<bool(const double* q, const double* material)> is_valid;
  std::string requirement;
  std::function<void(const double* q, const double* material, double* fields)> derive;
  /// Why there are no kernels for a scheme; empty if there are.
  std::function<std::string(const Scheme&)> why_unsupported;
  std::function<std::unique_ptr<Kernels>(const Scheme&)> make_kernels;

  int num_variables() const { return static_cast<int>(variables.size()); }

  /// The variables, then the derived fields.
  Names field_names() const {
    Names names = variables;
    names.insert(names.end(), derived_fields.begin(), derived_fields.end());
    return names;
  }
};

/// What an equation may consult when it reads its keys.
struct EquationContext {
  Setting keys;      // [equation]
  Setting material;  // [material]
  Grid grid;
};

/// An equation that a problem file can name.
struct CatalogEntry {
  std::string name;
  std::string summary;
  int max_dimension = 1;
  Names keys;  // of [equation], besides `name`
  std::function<Model(const EquationContext&)> make;
};

using Catalog = std::vector<CatalogEntry>;

}  // namespace sharpwave
