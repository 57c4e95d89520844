#include "io/frame.hpp"

#include "base/version.hpp"

namespace sharpwave {
namespace {

void write_header(Hdf5File& file, const Grid& grid) {
  file.set_attribute("format_version", format_version);
  file.set_attribute("sharpwave_version", std::string(version));
  for (int axis = 0; axis < grid.dimension; ++axis) {
    std::vector<double> centers(grid.cells[axis]);
    for (int i = 0; i < grid.cells[axis]; ++i) centers[i] = grid.position(axis, i + 0.5);
    file.write(axis_names[axis], {grid.cells[axis]}, centers);
    file.set_attribute("lower", grid.lower[axis], axis_names[axis]);
    file.set_attribute("upper", grid.upper[axis], axis_names[axis]);
  }
}

void write_group(Hdf5File& file, const std::string& group, const Names& names, const Grid& grid,
                 const HostField& field) {
  for (int c = 0; c < field.layout.components; ++c) file.write(group + names[c], grid, field, c);
}

}  // namespace

void write_frame(const Path& path, Solver& solver) {
  const Problem& problem = solver.problem();
  Hdf5File file(path, Hdf5File::Mode::create);
  write_header(file, problem.grid);
  file.set_attribute("time", solver.time());
  file.set_attribute("steps", solver.clock().steps);
  write_group(file, "state/", problem.model.variables, problem.grid, solver.state());
  file.commit();
}

void write_material(const Path& path, const Solver& solver) {
  const Problem& problem = solver.problem();
  Hdf5File file(path, Hdf5File::Mode::create);
  write_header(file, problem.grid);
  write_group(file, "material/", problem.material_names, problem.grid, solver.material());
  file.commit();
}

}  // namespace sharpwave
