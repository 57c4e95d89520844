#include "run/output_fields.hpp"

#include "base/parallel.hpp"
#include "fields/cell_formulas.hpp"

namespace sharpwave {

void for_extra_fields(const Instant& instant,
                      const std::function<void(const std::string&, const HostField&)>& take) {
  const Problem& problem = instant.problem;
  const HostField& q = instant.q;
  const double covered = problem.average.covered(instant.clock.time);
  if (problem.output_fields.empty() && covered == 0) return;
  const OwnedField field(Layout(problem.grid.dimension, q.block.extent(), 1, 0), q.block);

  for (const FieldSource& source : problem.output_fields) {
    in_parallel(q.block.extent().product(), [&](Offset begin, Offset end) {
      CellFormulas formula({source}, problem, instant.material);
      std::vector<double> values(q.layout.components);
      for_cells(q.block, begin, end, [&](const Index3& cell) {
        q.read(cell, values.data());
        field(0, cell) = formula(instant.clock.time, cell, values.data())[0];
      });
    });
    take("fields/" + problem.output_field_names[source.component], field);
  }

  if (covered == 0) return;
  const HostField& integrals = instant.integrals;
  int component = 0;
  for (const std::string& name : problem.average.fields) {
    const bool skips_dry = problem.average.skips_dry && index_of(problem.model.variables, name) < 0;
    const auto mean = [&](int integral, const Index3& c) {
      const double time = skips_dry ? integrals(integrals.layout.components - 1, c) : covered;
      return time > 0 ? integrals(integral, c) / time : NAN;
    };
    for_cells(q.block, [&](const Index3& c) { field(0, c) = mean(component, c); });
    take("mean/" + name, field);
    for_cells(q.block, [&](const Index3& c) {
      // Where a field hardly varies, errors may take the mean square below the square of the mean.
      const double least = std::abs(field(0, c));
      field(0, c) = std::max(std::sqrt(std::max(mean(component + 1, c), 0.0)), least);
    });
    take("rms/" + name, field);
    component += 2;
  }
}

OwnedField derived_fields_of(const Problem& problem, const HostField& q,
                             const HostField& material) {
  const int count = static_cast<int>(problem.model.derived_fields.size());
  OwnedField fields(Layout(problem.grid.dimension, q.block.extent(), count, 0), q.block);
  in_parallel(q.block.extent().product(), [&](Offset begin, Offset end) {
    std::vector<double> state(q.layout.components);
    std::vector<double> medium(material.layout.components);
    std::vector<double> derived(count);
    for_cells(q.block, begin, end, [&](const Index3& cell) {
      q.read(cell, state.data());
      material.read(cell, medium.data());
      problem.model.derive(state.data(), medium.data(), derived.data());
      for (int n = 0; n < count; ++n) fields(n, cell) = derived[n];
    });
  });
  return fields;
}

}  // namespace sharpwave
