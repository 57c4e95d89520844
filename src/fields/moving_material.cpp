#include "fields/moving_material.hpp"

#include "fields/effective_material.hpp"
#include "fields/sampler.hpp"
#include "formula/calculus.hpp"

namespace sharpwave {
namespace {

/// Whether the modulus must be mixed again at each time.
bool mixes_in_time(const Problem& problem) {
  if (!mixes_materials(problem)) return false;
  const FieldSource& density = source_of(problem.material, 0);
  const FieldSource& other = source_of(problem.material, 1);
  return !density.data && !other.data && (density.moves() || other.moves());
}

/// The rule of the set-up, but for three axes, where its 125 points would cost ten stages.
int points_for(const Point& widths) { return widths[0] * widths[1] * widths[2] > 0 ? 3 : 5; }

Term mixed_modulus(const Problem& problem, const Terms& inputs, Term density) {
  const CellMeans means = formulas_compliance(problem);
  const Term compliance =
      cell_mean(means.expression, inputs, means.widths, points_for(means.widths));
  const std::vector<int>& powers = problem.model.rules.modulus_powers;
  const Term rest = 1.0 / (powers[0] == 1 ? compliance * density : compliance);
  return powers[1] == 2 ? call("sqrt", rest) : rest;
}

}  // namespace

bool moves(const Problem& problem, int component) {
  return source_of(problem.material, component).moves() ||
         (component == 1 && mixes_in_time(problem));
}

Terms material_at_time(const Problem& problem, const Terms& inputs) {
  Terms material;
  for (int m = 0; m < static_cast<int>(problem.material_names.size()); ++m) {
    const FieldSource& source = source_of(problem.material, m);
    Term value = inputs[first_cell_input + m];
    if (m == 1 && mixes_in_time(problem)) {
      value = mixed_modulus(problem, inputs, material[0]);
    } else if (source.moves()) {
      const Point widths = sampling_widths(source, problem.grid);
      value = cell_mean(source.formula.expression, inputs, widths, points_for(widths));
      if (problem.must_be_positive(m)) value = positive_or_nan(value);
    }
    material.push_back(value);
  }
  return material;
}

}  // namespace sharpwave
