// Sharpwave as a library: the one header that a program includes. docs/library.md lists the names
// that later releases keep.
#pragma once

#include "cli/command_line.hpp"
#include "device/runtime.hpp"
#include "equations/catalog.hpp"
#include "equations/user_equation.hpp"
#include "input/read_problem.hpp"
#include "run/run.hpp"
#include "solver/solver.hpp"
#include "testing/riemann_checks.hpp"

namespace sharpwave {

/// The whole of the program `sharpwave`, for these equations.
template <class... Equations>
int program(int argc, char** argv) {
  return command_line(argc, argv, catalog_of<Equations...>());
}

}  // namespace sharpwave
