#pragma once

#include "problem/model.hpp"

namespace sharpwave {

/// The whole program, for the equations of a catalog. Returns the exit code.
int command_line(int argc, char** argv, const Catalog& catalog);

}  // namespace sharpwave
