// Holds the bounds that a file gives for the wave speeds against the speeds themselves. Eigenvalues
// are costly, so on a large grid only a sample is tried, and the cells where a field is largest or
// least.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "grid/host_field.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// How many cells are worth trying at the start or the end of a run.
Offset affordable_cells(int variables);

/// Adds the cells from number `first` on of an endless sequence that spreads evenly over a block.
void add_spread_cells(const Box& block, Offset first, Offset count, std::vector<Index3>& cells);

/// Describes the first of the cells whose waves are outside the bounds. read(n, q, material) gives
/// the values of the n-th. All ranks call these two.
std::optional<std::string> first_exceeded_speeds(
    const Problem& problem, const std::vector<Index3>& cells,
    const std::function<void(std::size_t, double*, double*)>& read);

/// The same for a state on the host, of which it chooses the cells.
std::optional<std::string> find_exceeded_speeds(const Problem& problem, const HostField& material,
                                                const HostField& q);

}  // namespace sharpwave
