// Holds the bounds that a file gives for the wave speeds against the speeds themselves.
#pragma once

#include <optional>
#include <string>

#include "grid/host_field.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

enum class Search { thorough, quick };

/// Describes a cell whose waves are outside the bounds. Eigenvalues are costly, so on a large grid
/// it tries a sample, and the cells where a field is largest or least. All ranks call this.
std::optional<std::string> find_exceeded_speeds(const Problem& problem, const HostField& material,
                                                const HostField& q, Search search);

}  // namespace sharpwave
