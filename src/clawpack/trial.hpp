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
  /// Clawpack's amdq, apdq, s and wave, one after the other.
  std::vector<double> numbers{};
  bool changes_states = false;

  static int count(const RowSizes& sizes) {
    return (2 + sizes.waves) * sizes.variables + sizes.waves;
  }
  bool is_finite() const;
  bool is_blank() const;
  /// Whether both are there, and differ by more than round-off.
  bool differs_from(const Answer& other) const;
};

/// For use in `in_child` only. Where the routine's sizes are not those of the cells, these are cut
/// short, or padded with ones.
class Trial {
 public:
  explicit Trial(const Routine& routine);
  const RowSizes& sizes() const { return row_.sizes; }

  /// The pair is problem `place` of a row, whose other states are copies of its two: of the nearer,
  /// or, if `is_shuffled`, of the farther. By default it lies next to the guards.
  Answer solve(const CellPair& pair, int place = RiemannRow::min_states - 1,
               int states = RiemannRow::min_states, bool is_shuffled = false);
  /// Ends before a failure after which the routine cannot be called again.
  std::vector<Answer> solve_all(const std::vector<CellPair>& pairs);

 private:
  const Routine routine_;
  RiemannRow row_;
  bool is_first_call_ = true;
  std::optional<Failure> last_word_;  // after which the routine cannot be called again
};

/// The bytes that `work` returns in a child process; nothing if that dies.
std::optional<std::string> in_child(const std::function<std::string()>& work);

}  // namespace sharpwave
