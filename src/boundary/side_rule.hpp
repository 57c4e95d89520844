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
  std::vector<int> slots;                // the value that each output is
  std::vector<const Formula*> formulas;  // and where it comes from

  /// Whether the means are over the side itself, and not over each ghost cell.
  bool is_at_side = false;
  bool is_just_outside = false;  // where a formula that jumps at the side has its outer value
  /// Whether the ghost cells then hold the plane wave that brings the signal: see plane_wave.hpp.
  bool is_plane_wave = false;
  /// For sound: the outputs that are its compression and its motion.
  int compression = -1;
  int motion = -1;
  /// Whether each stage gets the value of its own polynomial: see stage_values.hpp.
  bool follows_stages = false;
  /// Whether a sweep of the classic scheme takes the values of the middle of the step.
  bool is_centred = false;
};

/// `piece` is not mixed, and must outlive the rule.
SideRule rule_of(const Problem& problem, const Boundary& piece, int side);

/// The same for the `where` of a piece, at the middle of each face.
SideRule rule_of_where(const Problem& problem, const Boundary& piece, int side);

/// What a side's formulas see: position, time, and the last cell's material at that time.
Terms inputs_at_side(const Problem& problem, Graph& graph, int side);

/// The index of the lag among the inputs of `means`.
int lag_input(const Problem& problem);

}  // namespace sharpwave
