// The problems that `bench` times.
#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace sharpwave {

struct BenchCase {
  std::string name;
  Problem problem;
  bool is_standard = false;  // else a user's file
  bool is_small = false;     // the smaller of a standard case's two grids
};

/// Those of bench/cases.toml, in both precisions, on a small grid and on a large one. That is
/// smaller `for_few_cores`. If the overrides give a grid, the cases of its dimension take it.
std::vector<BenchCase> standard_cases(const Names& overrides, bool for_few_cores);

/// Why the grid cannot be shared among the ranks, or held in their memory in so many solvers. All
/// ranks call this, with a Runtime.
std::optional<std::string> why_unfit(const Problem& problem, int solvers = 1);

/// The floating-point operations for a cell and stage, if its kernel is that of a standard case.
std::optional<double> operations_of(const Problem& problem);

/// The least that a stage must read and write for a cell, averaged over the stages of a step.
double bytes_of(const Problem& problem);

}  // namespace sharpwave
