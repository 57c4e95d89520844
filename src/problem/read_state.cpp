// A table that gives a state, in the equation's variables or in primitive ones.
#include <fmt/format.h>

#include <algorithm>

#include "problem/read_parts.hpp"

namespace sharpwave {
namespace {

/// The first of `names` that the table gives and that is not among `others`.
std::string first_given(const Setting& table, const Names& names, const Names& others) {
  const auto found = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
    return index_of(others, name) < 0 && table[name].given();
  });
  return found == names.end() ? "" : *found;
}

/// One formula that computes the primitives named in `text`, as __rho and so on, and then `text`.
/// So the conversion is made at each quadrature point, and the averages keep their order.
Formula compose(const FieldSources& primitives, const Names& names, const std::string& text) {
  const Formula& any = primitives.front().formula;
  Formula result{any.origin, any.inputs, std::vector<bool>(any.inputs.size()), {}};
  for (int n = 0; n < static_cast<int>(names.size()); ++n) {
    const std::string name = "__" + names[n];
    if (text.find(name) == std::string::npos) continue;
    const auto given =
        std::find_if(primitives.begin(), primitives.end(),
                     [&](const FieldSource& source) { return source.component == n; });
    if (given == primitives.end()) {
      result.steps.push_back({name, "0", nullptr});
      continue;
    }
    for (const Formula::Step& step : given->formula.steps) {
      if (!result.has_step(step.name)) result.steps.push_back(step);
    }
    result.steps.back().name = name;
    result.origin = given->formula.origin;
    for (std::size_t input = 0; input < result.uses.size(); ++input) {
      if (given->formula.uses[input]) result.uses[input] = true;
    }
  }
  result.steps.push_back({"", text, nullptr});
  return result;
}

}  // namespace

bool is_primitive(const Setting& table, const Model& model) {
  return !first_given(table, model.primitives, model.variables).empty();
}

FieldSources read_state(const Setting& table, const Definitions& definitions,
                        const Problem& problem, int data_dimension, Names other_keys) {
  const Model& model = problem.model;
  const Names inputs = formula_inputs(problem, Scope::time_and_material);
  if (!is_primitive(table, model)) {
    std::copy_if(model.primitives.begin(), model.primitives.end(), std::back_inserter(other_keys),
                 [&](const std::string& name) { return index_of(model.variables, name) < 0; });
    return read_fields(table, model.variables, inputs, definitions, data_dimension, other_keys);
  }

  if (const std::string conserved = first_given(table, model.variables, model.primitives);
      !conserved.empty()) {
    table[conserved].refuse(fmt::format("give either {} or {}, not a mixture",
                                        join(model.variables), join(model.primitives)));
  }
  const FieldSources primitives =
      read_fields(table, model.primitives, inputs, definitions, data_dimension, other_keys);
  for (const std::string& needed : {model.primitives.front(), model.primitives.back()}) {
    if (!table[needed].given()) table[needed].expected("a number or a formula");
  }
  for (const FieldSource& source : primitives) {
    if (source.data)
      source.formula.origin.refuse("data files must give the variables " + join(model.variables));
  }
  FieldSources sources;
  for (int v = 0; v < model.num_variables(); ++v) {
    sources.push_back({v, compose(primitives, model.primitives, model.from_primitives[v]),
                       primitives.front().sampling});
  }
  return sources;
}

}  // namespace sharpwave
