// The fields that are computed for output.
#pragma once

#include <functional>
#include <string>

#include "solver/solver.hpp"

namespace sharpwave {

/// A solution at one time, on the host. It borrows all but its clock.
struct Instant {
  const Problem& problem;
  Clock clock;
  HostField q, material, integrals, extremes;
};

/// Calls take(dataset, values) for each extra field of a frame, such as "fields/stress" or
/// "rms/p". They are made one at a time, to save memory.
void for_extra_fields(const Instant& instant,
                      const std::function<void(const std::string&, const HostField&)>& take);

/// All of the equation's.
OwnedField derived_fields_of(const Problem& problem, const HostField& q, const HostField& material);

}  // namespace sharpwave
