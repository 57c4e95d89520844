// What a family of equations, such as water or sound, tells the host beyond its names. Each family
// fills these in its own file in src/equations. One that is left empty adds nothing.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "base/text.hpp"
#include "kernels/grid/layout.hpp"

namespace sharpwave {

class Definitions;
class SideRuleMaker;
enum class Scope;
struct FieldSource;
struct GhostSide;
struct HostField;
struct PlaneWave;
struct Problem;
struct Setting;
struct SideRule;
struct Term;
struct Units;

struct MaterialRule {
  std::string name;
  bool positive = false;
  bool required = true;
  std::string why_uniform{};  // if not empty, the field may not vary, for this reason
  bool not_negative = false;
  bool is_at_center = false;  // a formula is then not averaged
};

/// A type of side that only this family has. The kernel gets it as BoundaryKind::open.
struct OwnSide {
  std::string type;
  std::string value;  // the key of its one formula
  /// If not empty, what the value is. It must then be positive, and an inflow that gives nothing
  /// else is such a side.
  std::string positive_quantity{};
};

struct FamilyRules {
  // Reading a problem.

  /// Fields that [material] may give besides the equation's. They are stored after the capacity.
  std::vector<MaterialRule> extra_materials;
  std::vector<OwnSide> own_sides;  // from its entry in the catalog
  /// If set, derived field n may stand for variable n in a state, and this reads such a table.
  std::function<std::vector<FieldSource>(const Setting&, const Definitions&, const Problem&, Scope)>
      read_derived_state;
  /// Changes the cell averages of [initial] on this rank.
  std::function<void(const Problem&, const HostField& material, const HostField& q)> adjust_initial;
  bool prefers_smooth_bed = false;
  /// The variable that a message blames for a state that is not admissible, if it is always one.
  int blamed_variable = -1;

  // Sides.

  /// Makes the rule of a side that takes values, or returns false to leave them as they are given.
  std::function<bool(SideRuleMaker&)> make_side_rule;
  /// Sets what its SideRules in the kernel read. All ranks call this.
  std::function<void(const Problem&, const HostField& material, GhostSide&)> complete_side;
  /// Whether its SideRules may anchor an `extrapolate` side, even without a source.
  bool is_stratified = false;
  /// For a rule that `is_plane_wave`, at the cell `foot` of a side.
  std::function<PlaneWave(const Problem&, const SideRule&, const GhostSide&,
                          const HostField& material, const Index3& foot)>
      plane_wave;
  /// Changes the last cell's state q to about that of an open side with these values.
  std::function<void(const SideRule&, int axis, const std::vector<double>& values,
                     std::vector<double>& q)>
      guess_open_state;
  /// What a step may not miss of the side's formula `name`, given the first field of the material.
  std::function<Term(const std::string& name, Term value, Term material)> watched_signal;

  // Mixing.

  /// If not empty, the product of the first two materials to these powers is a modulus, of which a
  /// cell holds the harmonic mean.
  std::vector<int> modulus_powers;
  /// The equation's MaterialRules.
  void (*to_means)(double* material) = [](double* /*material*/) {};
  bool (*from_means)(double* material) = [](double* /*material*/) { return true; };

  // Sizes. All ranks call these, with the initial state.

  /// For single precision: sets the units of the equation's own fields, and returns that of speed.
  std::function<double(const Problem&, const HostField& material, const HostField& q, Units&)>
      float_units;
  /// Refuses a state whose digits floats cannot hold, or warns of it.
  std::function<void(const Problem&, const HostField& q)> check_floats;
  /// The stage's `faint` values, given the share of the state's size that is too little to matter.
  std::function<std::array<double, 2>(double share, const HostField& material, const HostField& q)>
      faint_values;
  /// If set, variable 0 is a depth over material 0 that may run dry. This gives the depth whose
  /// waves have a speed.
  std::function<double(double speed)> depth_for_speed;
};

}  // namespace sharpwave
