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

FieldSources from_primitives(const FieldSources& primitives, const Model& model,
                             Sampling sampling) {
  FieldSources sources;
  for (int v = 0; v < model.num_variables(); ++v)
    sources.push_back(
        {v, compose(primitives, model.primitives, model.from_primitives[v]), sampling});
  return sources;
}

void refuse_mixture(const Setting& table, const Model& model) {
  const std::string conserved = first_given(table, model.variables, model.primitives);
  if (conserved.empty()) return;
  table[conserved].refuse(fmt::format("give either {} or {}, not a mixture", join(model.variables),
                                      join(model.primitives)));
}

bool gives_derived_fields(const Setting& table, const Model& model) {
  return model.rules.read_derived_state && !first_given(table, model.derived_fields, {}).empty();
}

Names with_sampling(Names keys) {
  keys.emplace_back("sampling");
  return keys;
}

}  // namespace

void refuse_doubled_names(const Setting& table, const Model& model) {
  for (int v = 0; v < model.num_variables(); ++v) {
    const std::string& other = model.derived_fields[v];
    if (table[model.variables[v]].given() && table[other].given())
      table[other].refuse(fmt::format("give either {} or {}, not both", model.variables[v], other));
  }
}

Formula compose(const FieldSources& parts, const Names& names, const std::string& text) {
  const Formula& any = parts.front().formula;
  Formula result{any.origin, any.inputs, std::vector<bool>(any.inputs.size()), {}};
  Graph graph;
  const Terms inputs = graph.inputs(any.input_count());
  std::map<std::string, Term> values;
  for (const std::string& name : names_in(text, any.origin)) values[name] = graph.number(0);
  for (const FieldSource& source : parts) {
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

FieldSource as_it_was(const Setting& table, const Names& names, const std::string& name,
                      const Names& inputs) {
  Formula formula{table.origin, inputs, std::vector<bool>(inputs.size()), {}, name};
  Graph graph;
  formula.uses[index_of(inputs, name)] = true;
  formula.expression = graph.extract({graph.input(index_of(inputs, name))});
  return {index_of(names, name), formula};
}

FieldSources read_new_state(const Setting& table, const Definitions& definitions,
                            const Problem& problem) {
  const Model& model = problem.model;
  const Names inputs = formula_inputs(problem, Scope::state);
  table.allow_only(with_sampling(model.state_names()));
  if (gives_derived_fields(table, model)) {
    refuse_doubled_names(table, model);
    return model.rules.read_derived_state(table, definitions, problem, Scope::state);
  }
  if (!is_primitive(table, model))
    return read_fields(table, model.variables, inputs, definitions, 0);

  refuse_mixture(table, model);
  FieldSources primitives = read_fields(table, model.primitives, inputs, definitions, 0);
  const Sampling sampling = primitives.front().sampling;
  for (const std::string& name : model.primitives) {
    if (!table[name].given())
      primitives.insert(primitives.begin(), as_it_was(table, model.primitives, name, inputs));
  }
  return from_primitives(primitives, model, sampling);
}

bool is_primitive(const Setting& table, const Model& model) {
  return !first_given(table, model.primitives, model.variables).empty();
}

FieldSources read_state(const Setting& table, const Definitions& definitions,
                        const Problem& problem, int data_dimension, Names other_keys) {
  const Model& model = problem.model;
  const Names inputs = formula_inputs(problem, Scope::time_and_material);
  if (model.rules.read_derived_state) table.allow_only(with_sampling(model.field_names()));
  if (gives_derived_fields(table, model)) {
    refuse_doubled_names(table, model);
    return model.rules.read_derived_state(table, definitions, problem, Scope::time_and_material);
  }
  if (!is_primitive(table, model)) {
    std::copy_if(model.primitives.begin(), model.primitives.end(), std::back_inserter(other_keys),
                 [&](const std::string& name) { return index_of(model.variables, name) < 0; });
    return read_fields(table, model.variables, inputs, definitions, data_dimension, other_keys);
  }

  refuse_mixture(table, model);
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
  return from_primitives(primitives, model, primitives.front().sampling);
}

}  // namespace sharpwave
