// Riemann problems on which to try a routine. Only the problem's own data tell what a valid state
// is.
#pragma once

#include <array>
#include <vector>

#include "grid/host_field.hpp"

namespace sharpwave {

struct CellValues {
  std::vector<double> q, aux;
};

struct CellPair {
  int axis;
  CellValues left, right;
  /// Whether the run itself would meet it. The routine has a right to fail on the others.
  bool is_real = false;
};

struct TrialProblems {
  /// Neighbours in the initial state.
  std::vector<CellPair> real;
  /// From a to b to c and back to a, for three states near a real one, in its material.
  std::vector<std::array<CellPair, 3>> loops;
  /// Large jumps, changes of sign and zeros, which lead into a routine's rarer branches.
  std::vector<CellPair> rough;

  /// The most states that the run may put in a row.
  int longest_row = 0;

  /// The real ones first.
  std::vector<CellPair> all() const;
};

TrialProblems choose_trial_problems(const HostField& material, int materials, const HostField& q);

}  // namespace sharpwave
