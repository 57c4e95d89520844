#include "fields/cell_formulas.hpp"

#include <algorithm>

#include "fields/initial_data.hpp"
#include "fields/moving_material.hpp"
#include "fields/sampler.hpp"
#include "formula/calculus.hpp"

namespace sharpwave {
namespace {

Program material_program(const Problem& problem) {
  const int count = first_cell_input + static_cast<int>(problem.material_names.size());
  Graph graph;
  return {graph.extract(material_at_time(problem, graph.inputs(count))), count};
}

Program means_program(const FieldSources& sources, const Grid& grid, int input_count) {
  Graph graph;
  const Terms inputs = graph.inputs(input_count);
  Terms means;
  for (const FieldSource& source : sources)
    means.push_back(cell_mean(source.formula.expression, inputs, sampling_widths(source, grid)));
  return {graph.extract(means), input_count};
}

}  // namespace

CellFormulas::CellFormulas(const FieldSources& sources, const Problem& problem,
                           const HostField& material)
    : problem_(problem),
      material_(material),
      inputs_(first_cell_input + problem.material_names.size() +
              problem.model.field_names().size()),
      material_now_(material_program(problem)),
      means_(means_program(sources, problem.grid, static_cast<int>(inputs_.size()))),
      results_(sources.size()) {}

const std::vector<double>& CellFormulas::operator()(double time, const Index3& cell,
                                                    const double* q) {
  if (results_.empty()) return results_;
  const Point center = problem_.grid.center(cell);
  std::ranges::copy(center, inputs_.begin());
  inputs_[time_input] = time;
  double* material = inputs_.data() + first_cell_input;
  material_.read(cell, material);
  // The stored material may be of another time.
  std::copy(inputs_.data(), material + material_.layout.components, material_now_.input(0));
  material_now_.run();
  for (int m = 0; m < material_now_.outputs(); ++m) material[m] = *material_now_.output(m);

  const Model& model = problem_.model;
  double* derived = std::copy_n(q, model.num_variables(), material + material_.layout.components);
  if (model.derive) model.derive(q, material, derived);
  return of(inputs_);
}

const std::vector<double>& CellFormulas::of(const std::vector<double>& inputs) {
  if (results_.empty()) return results_;
  std::ranges::copy(inputs, means_.input(0));
  means_.run();
  for (int n = 0; n < means_.outputs(); ++n) results_[n] = *means_.output(n);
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
