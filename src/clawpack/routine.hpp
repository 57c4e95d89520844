// A Fortran Riemann solver with Clawpack's interface, in a shared library.
#pragma once

#include <sys/types.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "clawpack/constants.hpp"
#include "clawpack/escape.hpp"
#include "clawpack/row.hpp"

namespace sharpwave {

/// Which of Clawpack's lists of arguments a routine has.
struct Interface {
  int dimension;
  bool is_pointwise;

  /// Clawpack's name for such a routine.
  std::string name() const {
    return std::string(dimension == 1 ? "rp1" : "rpn2") + (is_pointwise ? "_ptwise" : "");
  }
  int arguments() const { return (is_pointwise ? 10 : 13) + dimension; }
};

/// Says that a routine has one list of arguments, where the problem needs another, and what to do.
std::string describe_other_interface(const Interface& found, const Interface& expected);

/// fork(), at a moment when no thread is in a routine.
pid_t fork_between_calls();

struct Routine {
  FortranLibrary* library;
  std::string name;
  void* function;
  Interface interface;
  RowSizes sizes;
  bool has_f_waves;
  std::shared_ptr<const std::vector<Constants>> constants;

  /// Solves the problems of a row. Only one thread is in any routine at a time, since many keep
  /// static work arrays.
  std::optional<Failure> solve(int axis, RiemannRow& row) const;
  /// For a process with one thread; `solve` does this itself.
  void set_constants() const;
};

}  // namespace sharpwave
