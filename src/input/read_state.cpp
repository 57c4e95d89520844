// A table that gives a state, in the equation's variables or in primitive ones.
#include <fmt/format.h>

#include <algorithm>

#include "formula/parse.hpp"
#include "input/read_parts.hpp"

namespace sharpwave {
namespace {

/// The first of `names` that the table gives and that is not among `others`.
std::string first_given(const Setting& table, const Names& names, const Names& others) {
  const auto found = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
    return index_of(others, name) < 0 && table[name].given();
  });
  return found == names.end() ? "" : *found;
}

/// The formula `text` of the primitives, which it names as __rho and so on. So the conversion is
/// made at each quadrature point, and the averages keep their order.
Formula compose(const FieldSources& primitives, const Names& names, const std::string& text) {
  const Formula& any = primitives.front().formula;
  Formula result{any.origin, any.inputs, std::vector<bool>(any.inputs.size()), {}};
  Graph graph;
  const Terms inputs = graph.inputs(any.input_count());
  std::map<std::string, Term> values;
  for (const std::string& name : names_in(text, any.origin)) values[name] = graph.number(0);
  for (const FieldSource& source : primitives) {
    const auto value = values.find("__" + names[source.component]);
    if (value == values.end()) continue;
    value->second = graph.insert(source.formula.expression, inputs)[0];
    result.origin = source.formula.origin;
    result.text += fmt::format("{} = {}; ", names[source.component], source.formula.text);
    for (std::size_t input = 0; input < result.uses.size(); ++input) {
      if (source.formula.uses[input]) result.uses[input] = true;
    }
  }
  result.expression = graph.extract({parse(text, any.origin, graph, values)});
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
      source.formula.origin.refuse("data files must give the variables " + join(model.variables) +
                                   "; or name the file in [define], and use the name here");
  }
  FieldSources sources;
  for (int v = 0; v < model.num_variables(); ++v) {
    sources.push_back({v, compose(primitives, model.primitives, model.from_primitives[v]),
                       primitives.front().sampling});
  }
  return sources;
}

}  // namespace sharpwave
