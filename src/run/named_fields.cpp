#include "run/named_fields.hpp"

#include "io/frame.hpp"
#include "run/output_fields.hpp"

namespace sharpwave {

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
  if (std::ranges::any_of(derived, is_due))
    offer(derived, derived_fields_of(problem, q, solver.material()));
  offer(problem.material_names, solver.material());
  if (taken.size() == wanted.size()) return;

  const Instant instant{problem, solver.clock(), q, solver.material(), solver.integrals(), {}};
  for_extra_fields(instant, [&](const std::string& dataset, const HostField& field) {
    offer({label_of(dataset)}, field);
  });
  if (!problem.extremes.is_asked() || solver.time() < problem.extremes.from) return;
  Names maps = problem.extremes.datasets();
  std::ranges::transform(maps, maps.begin(), label_of);
  offer(maps, solver.extremes());
}

}  // namespace sharpwave
