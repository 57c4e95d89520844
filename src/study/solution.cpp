#include "study/solution.hpp"

#include <fmt/format.h>

#include "fields/cell_formulas.hpp"
#include "fields/reductions.hpp"
#include "fields/sampler.hpp"
#include "io/frame.hpp"
#include "solver/solver.hpp"
#include "study/coarsen.hpp"

namespace sharpwave {
namespace {

/// Where a frame keeps each of the problem's output_names().
Names datasets_of(const Problem& problem) {
  Names datasets;
  for (const std::string& name : problem.model.variables) datasets.push_back("state/" + name);
  for (const std::string& name : problem.output_field_names) datasets.push_back("fields/" + name);
  return datasets;
}

/// Scales each cell's state by a factor within two roundings of 1, which only its place decides.
void perturb(Solver& solver) {
  const Index3& cells = solver.problem().grid.cells;
  for (const std::string& name : solver.problem().model.variables) {
    std::vector<double> values = solver.values(name);
    auto value = values.begin();
    for_cells(solver.material().block, [&](const Index3& c) {
      auto bits = static_cast<std::uint64_t>((Offset{c[2]} * cells[1] + c[1]) * cells[0] + c[0]);
      for (int round = 0; round < 2; ++round) bits = (bits ^ bits >> 29U) * 0x9E3779B97F4A7C15U + 1;
      *value++ *=
          1 + solver.problem().scheme.epsilon() * (static_cast<double>((bits >> 32U) % 5) - 2);
    });
    solver.set_values(name, values);
  }
}

}  // namespace

Solution solve_to_end(const Problem& problem, bool with_exact,
                      const std::function<bool()>& should_stop, bool is_perturbed) {
  Solver solver(problem);
  if (is_perturbed) perturb(solver);
  solver.set_poll([&] { return should_stop && should_stop() ? 1 : 0; });
  while (solver.time() < problem.time.end) {
    solver.step(problem.time.end);
    if (solver.polled() != 0) throw Interrupted();
  }

  const HostField q = solver.state();
  const Layout layout(problem.grid.dimension, q.block.extent(),
                      static_cast<int>(problem.output_names().size()), 0);
  Solution solution{
      problem, {layout, q.block}, std::nullopt, solver.clock().steps, solver.stepping_seconds()};
  CellFormulas extra_fields(problem.output_fields, problem, solver.material());
  std::vector<double> values(q.layout.components);
  for_cells(q.block, [&](const Index3& cell) {
    q.read(cell, values.data());
    int component = 0;
    for (const double value : values) solution.q(component++, cell) = value;
    for (const double value : extra_fields(solver.time(), cell, values.data()))
      solution.q(component++, cell) = value;
  });
  if (!problem.output_fields.empty()) {
    const int materials = solver.material().layout.components;
    const HostField& material = solution.material.emplace(
        Layout(problem.grid.dimension, q.block.extent(), materials, 0), q.block);
    for (int m = 0; m < materials; ++m)
      for_cells(q.block,
                [&](const Index3& cell) { material(m, cell) = solver.material()(m, cell); });
  }
  if (with_exact) {
    const HostField& exact = solution.exact.emplace(layout, q.block);
    world::together(
        [&] { sample_fields(problem.exact, problem, problem.time.end, solver.material(), exact); });
  }
  return solution;
}

void store(const Solution& solution, const Path& path) {
  const Problem& problem = solution.problem;
  Hdf5File file(path, Hdf5File::Mode::create);
  write_header(file, problem.grid, solution.q.block);
  write_group(file, "", datasets_of(problem), problem.grid, solution.q);
  file.commit();
}

void check_reference(const Path& frame, const Problem& problem) {
  const Hdf5File file(frame);
  const Grid fine = read_header(file);
  const Grid& grid = problem.grid;
  if (fine.dimension != grid.dimension || fine.lower != grid.lower || fine.upper != grid.upper) {
    fine.origin.refuse("this reference covers another domain than the problem");
  }
  if (const double time = file.number_attribute("time");
      std::abs(time - problem.time.end) > 1e-13 * time) {
    fine.origin.refuse(
        fmt::format("this reference is at t = {}, but time.end is {}", time, problem.time.end));
  }
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (fine.cells[axis] < grid.cells[axis]) {
      fine.origin.refuse(fmt::format("this reference has {} cells, and is coarser than {}",
                                     fine.describe(), grid.describe()));
    }
  }
  for (const std::string& name : datasets_of(problem)) {
    if (!file.has(name)) fine.origin.refuse("this reference lacks " + name);
  }
}

OwnedField coarsened(const Path& frame, const Solution& solution) {
  OwnedField result(solution.q.layout, solution.q.block);
  const Problem& problem = solution.problem;
  world::together([&] { coarsen(Hdf5File(frame), datasets_of(problem), problem.grid, result); });
  return result;
}

std::array<double, 3> norms_of_difference(const HostField& a, const HostField& b, int variable,
                                          const Grid& grid) {
  const auto error = [&](const Index3& cell) {
    return std::abs(a(variable, cell) - b(variable, cell));
  };
  const auto squared = [&](const Index3& cell) { return error(cell) * error(cell); };
  return {grid.cell_volume() * sum_over(a.block, error),
          std::sqrt(grid.cell_volume() * sum_over(a.block, squared)), largest_size(a.block, error)};
}

}  // namespace sharpwave
