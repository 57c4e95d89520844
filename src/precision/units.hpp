// The units in which a run in single precision holds its numbers. A float spans only 1e±38, and the
// solvers form products of several variables, so the built-in equations are brought to sizes
// near 1. Powers of two change no digit.
#pragma once

#include <array>
#include <vector>

#include "grid/host_field.hpp"
#include "kernels/grid/entry.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

struct Units {
  std::vector<Unit> state, material;
  double length = 1, time = 1;
  std::vector<double> numbers;  // the equation's, in these units
};

/// From the initial state. In double precision all are 1. All ranks call these.
Units choose_units(const Problem& problem, const HostField& material, const HostField& q);

/// Below these, a trace of a linear wave is dropped (see drop_faint_trace), and a film of water
/// stays where it is. Zero if there is no such rule.
std::array<double, 2> faint_values(const Problem& problem, const HostField& material,
                                   const HostField& q);

}  // namespace sharpwave
