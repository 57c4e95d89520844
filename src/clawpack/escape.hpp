// Coming back from foreign code that stops the program, crashes or never ends.
#pragma once

#include <functional>
#include <optional>
#include <string>

namespace sharpwave {

struct Failure {
  enum class Kind { stop, crash, endless, overrun, unset, erratic, long_row };
  Kind kind;
  /// Completes "the Fortran routine ...".
  std::string text;
  const void* address = nullptr;  // of a crash
  /// Whether it may have left a lock held, as of a file, on which the next call would wait.
  bool may_hold_locks = false;
};

/// Calls `work`, on one thread at a time. If that fails its stack is abandoned, so it must own
/// nothing.
std::optional<Failure> call_safely(const std::function<void()>& work);

/// What to call in place of a library function that would end the program; null for the others.
void* stand_in_for(const std::string& function);

/// Sees each fault of memory first. If it returns true, the instruction is tried again.
using FaultFilter = bool (*)(void* address);
void set_fault_filter(FaultFilter filter);

/// Abandons a call that is still under way after this much time on the CPU, or on the clock.
/// Between calls the second limit ends the process. It takes the timers of the whole process; 0
/// lifts one.
void limit_calls_to(double cpu_seconds, double wall_seconds);

}  // namespace sharpwave
