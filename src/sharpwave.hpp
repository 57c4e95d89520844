// Sharpwave as a library: the one header that a program includes. docs/library.md lists the names
// that later releases keep.
#pragma once

#include "cli/command_line.hpp"
#include "equations/catalog.hpp"
#include "equations/user_equation.hpp"
#include "run/run.hpp"
#include "solver/runtime.hpp"
#include "solver/solver.hpp"
#include "testing/riemann_checks.hpp"
