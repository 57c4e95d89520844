// Calls of a routine in a copy of the process, where it can do no harm.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "clawpack/routine.hpp"
#include "clawpack/trial_problems.hpp"

namespace sharpwave {

/// What a routine makes of one Riemann problem.
struct Answer {
  std::optional<Failure> failure;
  std::vector<double> waves{}, speeds{}, left_going{}, right_going{};
  bool changes_states = false;

  std::vector<double> numbers() const;
  bool is_finite() const;
  bool is_blank() const;
  /// Whether both are there, and differ by more than round-off.
  bool differs_from(const Answer& other) const;
};

/// For use in `in_child` only. Where the routine's sizes are not those of the cells, these are cut
/// short, or padded with ones.
class Trial {
 public:
  /// Tracing takes the place of the library's watch.
  explicit Trial(const Routine& routine, bool is_traced = false);

  /// The pair is the last problem of a short row, next to the guards.
  Answer solve(const CellPair& pair);
  /// The pair is problem `place` of a row, whose other states are copies of its two: of the nearer,
  /// or, if `is_shuffled`, of the farther.
  Answer solve(const CellPair& pair, int place, int states, bool is_shuffled);

 private:
  const Routine& routine_;
  bool is_traced_;
  RiemannRow row_;
  bool is_first_call_ = true;
  std::optional<Failure> last_word_;  // after which the routine cannot be called again
};

/// The bytes that `work` returns in a child process; nothing if that dies.
std::optional<std::string> in_child(const std::function<std::string()>& work);

}  // namespace sharpwave
