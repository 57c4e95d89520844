// From one kind of boundary, as the file gives it, to what the ghost kernel is told.
#pragma once

#include <vector>

#include "formula/graph.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

struct SideRule {
  BoundaryKind kind = BoundaryKind::extrapolate;  // the kernel's
  unsigned given = 0;
  int values = 0;  // that the kernel reads in a ghost cell

  /// Of position, time, the material of the last cell, and then the lag of a plane wave.
  Expression means;
  std::vector<int> slots;                // the value that each output is,
  std::vector<const Formula*> formulas;  // where it comes from,
  std::vector<int> measures;             // and the variable whose size it has, or one of these:
  enum { a_pressure = -1, a_velocity = -2 };

  /// Whether the means are over the side itself, and not over each ghost cell.
  bool is_at_side = false;
  bool is_just_outside = false;  // where a formula that jumps at the side has its outer value
  /// Whether the ghost cells then hold the plane wave that brings the signal: see plane_wave.hpp.
  bool is_plane_wave = false;
  /// The outputs that are the compression and the motion of that wave, if it has both.
  int compression = -1;
  int motion = -1;
  /// Whether each stage gets the value of its own polynomial: see stage_values.hpp.
  bool follows_stages = false;
  /// Whether a sweep of the classic scheme takes the values of the middle of the step.
  bool is_centred = false;
  /// Whether the faces may be given a flux, and whether the equation's SideRules read the
  /// `first_state`, or ask a column for its `excess_head`.
  bool fixes_flux = false;
  bool needs_first_state = false;
  bool limits_inflow = false;

  bool has(int bit) const { return (given >> bit & 1U) != 0; }
};

/// `piece` is not mixed, and must outlive the rule.
SideRule rule_of(const Problem& problem, const Boundary& piece, int side);

/// The same for the `where` of a piece, at the middle of each face.
SideRule rule_of_where(const Problem& problem, const Boundary& piece, int side);

/// Whether the rule of a side, or of one of its pieces, has a property.
bool has_rule(const Problem& problem, const Boundary& boundary, int side, bool SideRule::*property);
/// The same at any time of the run.
bool ever_has_rule(const Problem& problem, int side, bool SideRule::*property);

/// Whether some side ever fixes a flux.
bool may_fix_fluxes(const Problem& problem);

/// What a side's formulas see: position, time, and the last cell's material at that time.
Terms inputs_at_side(const Problem& problem, Graph& graph, int side);

/// The index of the lag among the inputs of `means`.
int lag_input(const Problem& problem);

/// A rule in the making: what FamilyRules::make_side_rule works with.
class SideRuleMaker {
 public:
  SideRuleMaker(const Problem& of_problem, const Boundary& of_piece, int side);

  /// Whether any of the side's formulas does.
  bool uses(int input) const;
  bool varies_along_side() const { return uses((axis + 1) % 3) || uses((axis + 2) % 3); }
  /// The side's formula for a variable, or null.
  const FieldSource* variable(int v) const { return piece.find(problem.model.variables[v]); }
  Term material(int m) const { return inputs[first_cell_input + m]; }
  Term lag() { return graph.input(lag_input(problem)); }

  Term value(const FieldSource& source, const Terms& at) {
    return graph.insert(source.formula.expression, at)[0];
  }
  /// Over a ghost cell, or over a face if the rule `is_at_side`.
  Point widths(const FieldSource& source) const;
  Term mean(const FieldSource& source) const;

  void add(int slot, const FieldSource& source, Term term, int measure);
  void add_as_given();
  /// From here on the formulas are those of a later time, unless it returns false.
  bool carry_by_plane_wave();

  const Problem& problem;
  const Boundary& piece;
  int axis;
  bool is_upper;
  Graph graph;
  Terms inputs, outputs;
  SideRule rule;
};

}  // namespace sharpwave
