// The parts of sharpwave._core. Its interface is private, and written out in _core.pyi.
#pragma once

#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "call.hpp"
#include "grid/grid.hpp"
#include "grid/host_field.hpp"

namespace sharpwave::python {

/// Fields on the whole grid, x running fastest, on their way to Python.
struct Arrays {
  std::vector<std::pair<std::string, std::unique_ptr<double[]>>> fields;

  /// Returns the new field, which is 0 outside the block.
  double* add(const std::string& name, const Grid& grid, const HostField& field, int component);
  /// The arrays own their memory, and share none with the solver.
  nb::dict to_dict(const Grid& grid);
};

inline Offset place_in(const Grid& grid, const Index3& cell) {
  return cell[0] + grid.cells[0] * (cell[1] + Offset{grid.cells[1]} * cell[2]);
}

void bind_problem(nb::module_& module);
void bind_solver(nb::module_& module);

}  // namespace sharpwave::python
