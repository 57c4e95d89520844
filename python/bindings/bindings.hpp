// The parts of sharpwave._core. Its interface is private, and written out in _core.pyi.
#pragma once

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "call.hpp"

namespace sharpwave::python {

void bind_problem(nb::module_& module);
void bind_solver(nb::module_& module);

}  // namespace sharpwave::python
