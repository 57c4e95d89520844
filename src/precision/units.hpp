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

/// The stage's `faint` values; zero if the equation has none. They follow the initial state or a
/// source's rates, whichever makes the smaller waves.
std::array<double, 2> faint_values(const Problem& problem, const HostField& material,
                                   const HostField& q, const std::vector<double>& driving_rates);

// For the families' own rules.

/// Of the components from `first` up to `end`.
double largest_size(const HostField& field, int first, int end);
double power_of_two(double size, double if_zero = 1);
/// The initial state may be empty, or hold only the tail of a wave that is yet to come.
double unit_for(double initial, double driven, double if_zero);
std::array<double, 2> faint_first_variable(double share, const HostField& material,
                                           const HostField& q);

}  // namespace sharpwave
