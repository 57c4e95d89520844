#include "run/output_fields.hpp"

#include "base/parallel.hpp"
#include "solver/cell_formulas.hpp"
#include "solver/reductions.hpp"

namespace sharpwave {
namespace {

double total_of(const Solver& solver, const HostField& field, int component) {
  const Problem& problem = solver.problem();
  const HostField& material = solver.material();
  return problem.grid.cell_volume() * sum_over(field.block, [&](const Index3& cell) {
           double value = field(component, cell);
           if (problem.has_capacity) value *= material(problem.capacity_component(), cell);
           return problem.model.is_radial ? 2 * M_PI * problem.grid.center(cell)[0] * value : value;
         });
}

}  // namespace

Totals state_totals(Solver& solver) {
  const HostField q = solver.state();
  Totals totals;
  for (int v = 0; v < q.layout.components; ++v) {
    totals.emplace_back(solver.problem().model.variables[v], total_of(solver, q, v));
  }
  return totals;
}

void for_extra_fields(Solver& solver, const HostField& q,
                      const std::function<void(const std::string&, const HostField&)>& take) {
  const Problem& problem = solver.problem();
  const double covered = problem.average.covered(solver.time());
  if (problem.output_fields.empty() && covered == 0) return;
  const OwnedField field(Layout(problem.grid.dimension, q.block.extent(), 1, 0), q.block);

  for (const FieldSource& source : problem.output_fields) {
    in_parallel(q.block.extent().product(), [&](Offset begin, Offset end) {
      CellFormulas formula({source}, problem, solver.material());
      std::vector<double> values(q.layout.components);
      for_cells(q.block, begin, end, [&](const Index3& cell) {
        q.read(cell, values.data());
        field(0, cell) = formula(solver.time(), cell, values.data())[0];
      });
    });
    take("fields/" + problem.output_field_names[source.component], field);
  }

  if (covered == 0) return;
  const HostField integrals = solver.integrals();
  int component = 0;
  for (const std::string& name : problem.average.fields) {
    for_cells(q.block, [&](const Index3& c) { field(0, c) = integrals(component, c) / covered; });
    take("mean/" + name, field);
    for_cells(q.block, [&](const Index3& c) {
      // Where a field hardly varies, errors may take the mean square below the square of the mean.
      const double least = std::abs(field(0, c));
      field(0, c) =
          std::max(std::sqrt(std::max(integrals(component + 1, c) / covered, 0.0)), least);
    });
    take("rms/" + name, field);
    component += 2;
  }
}

}  // namespace sharpwave
