#include "run/named_fields.hpp"

#include "base/parallel.hpp"
#include "io/frame.hpp"
#include "run/output_fields.hpp"

namespace sharpwave {
namespace {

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

}  // namespace

void for_named_fields(Solver& solver, const Names& wanted, const TakeField& take) {
  const Problem& problem = solver.problem();
  Names taken;
  const auto is_due = [&](const std::string& name) {
    return index_of(taken, name) < 0 && (wanted.empty() || index_of(wanted, name) >= 0);
  };
  const auto offer = [&](const Names& names, const HostField& field) {
    for (int c = 0; c < static_cast<int>(names.size()); ++c) {
      if (is_due(names[c])) take(taken.emplace_back(names[c]), field, c);
    }
  };
  const HostField q = solver.state();
  offer(problem.model.variables, q);
  const Names& derived = problem.model.derived_fields;
  if (std::any_of(derived.begin(), derived.end(), is_due))
    offer(derived, derived_fields_of(problem, q, solver.material()));
  offer(problem.material_names, solver.material());
  if (taken.size() == wanted.size()) return;

  for_extra_fields(solver, q, [&](const std::string& dataset, const HostField& field) {
    offer({label_of(dataset)}, field);
  });
  if (!problem.extremes.is_asked() || solver.time() < problem.extremes.from) return;
  Names maps = problem.extremes.datasets();
  std::transform(maps.begin(), maps.end(), maps.begin(), label_of);
  offer(maps, solver.extremes());
}

}  // namespace sharpwave
