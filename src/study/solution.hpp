// The end state of one run of a study, and its errors.
#pragma once

#include <functional>

#include "grid/host_field.hpp"
#include "study/study.hpp"

namespace sharpwave {

struct Solution {
  Problem problem;
  OwnedField q;  // each of the problem's output_names()
  std::optional<OwnedField> exact;
  std::int64_t steps;
  double seconds;
  std::optional<OwnedField> material{};  // at the end, if there are output fields
};

/// A run that `is_perturbed` starts from a state that is changed in its last bits.
Solution solve_to_end(const Problem& problem, bool with_exact,
                      const std::function<bool()>& should_stop, bool is_perturbed = false);

/// Writes the state as a frame, from which any rank can then read any part.
void store(const Solution& solution, const Path& path);

/// Refuses a frame that is not of this problem's end time and domain, on a grid at least as fine.
void check_reference(const Path& frame, const Problem& problem);
OwnedField coarsened(const Path& frame, const Solution& solution);

/// The L1, L2 and maximum norms of a - b in one variable.
std::array<double, 3> norms_of_difference(const HostField& a, const HostField& b, int variable,
                                          const Grid& grid);

}  // namespace sharpwave
