#include "study/regularity.hpp"

#include "fields/cell_formulas.hpp"
#include "fields/reductions.hpp"
#include "io/frame.hpp"

namespace sharpwave {
namespace {

/// A field with the next three cells along each axis, as far as the grid has them.
OwnedField with_upper_halo(const HostField& field, const Grid& grid, const Path& scratch) {
  Box box = field.block;
  for (int axis = 0; axis < grid.dimension; ++axis)
    box.end[axis] = std::min(box.end[axis] + 3, grid.cells[axis]);
  OwnedField wider(Layout(grid.dimension, box.extent(), field.layout.components, 0), box);
  Names names;
  for (int c = 0; c < field.layout.components; ++c) names.push_back(std::to_string(c));
  Hdf5File file(scratch, Hdf5File::Mode::create);
  write_group(file, "fields", names, grid, field);
  file.commit();
  world::together([&] { read_group(Hdf5File(scratch), "fields", names, grid, wider); });
  return wider;
}

Index3 further(Index3 cell, int axis, int steps) {
  cell[axis] += steps;
  return cell;
}

/// Over two cells joined, the error is four times that over one. So the mean of a field in both,
/// less the field of their mean state, is three times the error.
OwnedField averaging_errors(const Solution& solution, const HostField& q,
                            const HostField& material) {
  const Problem& problem = solution.problem;
  const Model& model = problem.model;
  const Box& block = solution.q.block;
  const int variables = model.num_variables();
  const int materials = material.layout.components;
  OwnedField errors(solution.q.layout, block);
  CellFormulas formulas(problem.output_fields, problem, material);
  std::vector<double> inputs(first_cell_input + materials + model.field_names().size());
  std::vector<double> other(materials);
  inputs[time_input] = problem.time.end;
  double* medium = inputs.data() + first_cell_input;
  double* state = medium + materials;
  for (int axis = 0; axis < problem.grid.dimension; ++axis) {
    for_cells(block, [&](const Index3& cell) {
      const Index3 next = further(cell, axis, 1);
      if (!q.block.contains(next)) return;
      const Point center = problem.grid.center(cell);
      std::ranges::copy(center, inputs.begin());
      inputs[axis] += 0.5 * problem.grid.spacing(axis);
      material.read(cell, medium);
      material.read(next, other.data());
      model.rules.to_means(medium);
      model.rules.to_means(other.data());
      for (int m = 0; m < materials; ++m) medium[m] = 0.5 * (medium[m] + other[m]);
      model.rules.from_means(medium);
      for (int v = 0; v < variables; ++v) state[v] = 0.5 * (q(v, cell) + q(v, next));
      if (model.derive) model.derive(state, medium, state + variables);
      int c = variables;
      for (const double joined : formulas.of(inputs)) {
        const double error = (0.5 * (q(c, cell) + q(c, next)) - joined) / 3;
        errors(c++, cell) += std::isfinite(error) ? error : 0;
      }
    });
  }
  return errors;
}

}  // namespace

std::vector<Regularity> regularities_of(const Solution& solution, const Path& scratch) {
  const Grid& grid = solution.problem.grid;
  const Box& block = solution.q.block;
  const OwnedField q = with_upper_halo(solution.q, grid, scratch);
  std::optional<OwnedField> errors;
  if (solution.material)
    errors = averaging_errors(solution, q, with_upper_halo(*solution.material, grid, scratch));

  std::vector<Regularity> regularities(q.layout.components);
  for (int v = 0; v < q.layout.components; ++v) {
    Regularity& regularity = regularities[v];
    const auto size = [&](const Index3& cell) { return std::abs(q(v, cell)); };
    regularity.largest = largest_size(block, size);
    regularity.mean = sum_over(block, size) / static_cast<double>(grid.cells.product());
    for (int axis = 0; axis < grid.dimension; ++axis) {
      const auto at = [&](const Index3& cell, int k) { return q(v, further(cell, axis, k)); };
      const auto first = [&](const Index3& c) {
        return c[axis] + 1 < grid.cells[axis] ? at(c, 1) - at(c, 0) : 0;
      };
      const auto third = [&](const Index3& c) {
        return c[axis] + 3 < grid.cells[axis] ? at(c, 3) - at(c, 0) - 3 * (at(c, 2) - at(c, 1)) : 0;
      };
      regularity.steepest = std::max(regularity.steepest, largest_size(block, first));
      regularity.third_difference =
          std::max(regularity.third_difference, largest_size(block, third));
    }
    if (!errors) continue;
    regularity.averaging_error = grid.cell_volume() * sum_over(block, [&](const Index3& cell) {
                                   return std::abs((*errors)(v, cell));
                                 });
  }
  return regularities;
}

}  // namespace sharpwave
