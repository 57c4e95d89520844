#include "solver/cell_formulas.hpp"

#include <algorithm>

#include "solver/initial_data.hpp"

namespace sharpwave {

CellFormulas::CellFormulas(const FieldSources& sources, const Problem& problem,
                           const HostField& material)
    : problem_(problem),
      material_(material),
      inputs_(problem.material_names.size() + problem.model.variables.size() +
              problem.model.derived_fields.size()),
      results_(sources.size()) {
  for (const FieldSource& source : sources) samplers_.emplace_back(source, problem);
}

const std::vector<double>& CellFormulas::operator()(double time, const Index3& cell,
                                                    const double* q) {
  if (samplers_.empty()) return results_;
  const Model& model = problem_.model;
  material_.read(cell, inputs_.data());
  double* derived =
      std::copy_n(q, model.num_variables(), inputs_.data() + material_.layout.components);
  if (model.derive) model.derive(q, inputs_.data(), derived);
  for (std::size_t n = 0; n < samplers_.size(); ++n) {
    samplers_[n].set_time(time);
    samplers_[n].set_cell(inputs_);
    results_[n] = samplers_[n](problem_.grid.center(cell));
  }
  return results_;
}

std::optional<std::string> assign_state(const FieldSources& sources, const Problem& problem,
                                        double time, const HostField& material,
                                        const HostField& q) {
  CellFormulas formulas(sources, problem, material);
  std::vector<double> values(q.layout.components);
  const auto compute = [&](const Index3& cell) {
    q.read(cell, values.data());
    const std::vector<double>& results = formulas(time, cell, values.data());
    for (std::size_t n = 0; n < sources.size(); ++n) values[sources[n].component] = results[n];
  };

  // The formulas are evaluated twice, because there is no room for another copy of the state.
  CellCheck check(problem, material);
  std::optional<InvalidCell> invalid;
  for_cells(q.block, [&](const Index3& cell) {
    if (invalid) return;
    compute(cell);
    invalid = check(cell, values);
  });
  if (auto text = first_description(invalid)) return text;
  for_cells(q.block, [&](const Index3& cell) {
    compute(cell);
    for (const FieldSource& source : sources) q(source.component, cell) = values[source.component];
  });
  return std::nullopt;
}

}  // namespace sharpwave
