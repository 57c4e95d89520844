// An equation as the host sees it: names, rules and a way to make its kernels.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "grid/grid.hpp"
#include "problem/family.hpp"
#include "problem/scheme.hpp"
#include "problem/setting.hpp"

namespace sharpwave {

class Kernels;

/// The C++ with which a module makes an equation. Its expressions may read the array `number`,
/// and hold those as the type `Number`.
struct EquationCode {
  std::string preamble;
  std::string specialised;          // with its choices fixed
  std::string in_uniform_material;  // if it can then be fixed further
  std::string general;              // with its choices open, if a package has such kernels
  std::vector<double> numbers;
  std::filesystem::path header;  // a user's
};

struct Model {
  std::string name;
  /// The keys of [equation] with their values in TOML, defaults included.
  std::vector<std::pair<std::string, std::string>> parameters;
  Names variables;
  std::vector<MaterialRule> materials;
  Names derived_fields;
  Names derived_formulas;  // of __NAME for the variables and the material, if a source may use them
  /// Other variables in which a state may be given, and each variable as a formula of __NAME.
  Names primitives;
  Names from_primitives;
  FamilyRules rules;
  bool is_linear = false;
  int vector_variable = -1;
  int vector_material = -1;
  int idle_variables = 0;
  /// For each axis, a bit for each variable that a wall flips besides the vector's component.
  std::array<unsigned, 3> odd_variables{};
  /// For each axis, why the equation can have no wall normal to it; empty if it can.
  std::array<std::string, 3> why_no_wall;
  bool has_inertia = false;
  bool has_eigenvectors = false;
  bool has_waves = true;
  bool is_scalar = false;
  bool has_interface_source = false;
  bool has_smooth_source = false;
  bool has_face_quadrature = false;
  bool takes_incident = true;
  bool has_source = false;
  bool looks_sideways = false;  // from a face, and so into the corners of the ghost cells
  bool is_radial = false;       // x is a radius
  bool has_face_velocities = false;
  bool has_energy = false;  // that can only fall, and that the kernels can add up
  Reconstruction default_reconstruction = Reconstruction::component;
  Limiter default_limiter = Limiter::mc;

  /// Whether a cell's variables are finite and physical. `requirement` says what that means.
  std::function<bool(const double* q, const double* material)> is_valid;
  std::string requirement;
  std::function<void(const double* q, const double* material, double* fields)> derive;
  /// The speeds of the flow and of the waves on it, in a cell and along an axis.
  std::function<std::array<double, 2>(const double* q, const double* material, int axis)> speeds;
  /// Where the file gives bounds for the speeds: says how a state at some place breaks them.
  std::function<std::optional<std::string>(const double* q, const double* material,
                                           const std::string& place)>
      exceeded_speeds;
  /// Where the equation is foreign code: tries it on the initial state, and throws if it does not
  /// fit.
  std::function<void(const Problem&, const HostField& material, const HostField& q)> try_out;
  /// Says, once, how such code has failed on this rank. Its stages report an invalid cell till
  /// then.
  std::function<std::optional<std::string>()> take_failure;
  /// The formulas of an equation from the file, or the digest of its header, which a restart may
  /// not change.
  std::string formulas;

  /// Kernels are compiled from `code`, unless the program holds them and this makes them.
  EquationCode code;
  /// Why it then holds none for a scheme; empty if it does.
  std::function<std::string(const Scheme&)> why_unsupported;
  std::function<std::unique_ptr<Kernels>(const Scheme&)> make_kernels;

  bool has_modulus() const { return !rules.modulus_powers.empty(); }
  bool may_run_dry() const { return rules.depth_for_speed != nullptr; }
  int num_variables() const { return static_cast<int>(variables.size()); }

  /// The variables, then the derived fields.
  Names field_names() const {
    Names names = variables;
    names.insert(names.end(), derived_fields.begin(), derived_fields.end());
    return names;
  }

  /// The names by which a state may be given.
  Names state_names() const {
    return rules.read_derived_state || !primitives.empty() ? field_names() : variables;
  }
};

/// What an equation may consult when it reads its keys.
struct EquationContext {
  Setting keys;      // [equation]
  Setting material;  // [material]
  Grid grid;
  const Definitions* definitions = nullptr;
};

/// An equation that a problem file can name.
struct CatalogEntry {
  std::string name;
  std::string summary;
  int max_dimension = 1;
  Names keys;  // of [equation], besides `name`
  std::function<Model(const EquationContext&)> make;
  bool checks_keys = false;  // itself, since they depend on the file
  /// Those of its keys that formulas may use, each with its default, or NaN if it has none.
  std::vector<std::pair<std::string, double>> constants{};
  std::vector<OwnSide> own_sides{};
};

using Catalog = std::vector<CatalogEntry>;

}  // namespace sharpwave
