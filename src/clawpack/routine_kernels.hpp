#pragma once

#include "clawpack/routine.hpp"
#include "problem/model.hpp"

namespace sharpwave {

/// Sets `make_kernels` and `take_failure`, for kernels on the host. Returns false in a GPU build.
bool attach_routine(Model& model, const Routine& routine);

}  // namespace sharpwave
