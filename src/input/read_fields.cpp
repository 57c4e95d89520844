// [material], [source], [initial] and [exact]
#include "formula/parse.hpp"
#include "input/data_file.hpp"
#include "input/read_parts.hpp"

namespace sharpwave {
namespace {

/// Adds a zero for each of `names` that the table leaves out.
void fill_with_zeros(FieldSources& sources, const Setting& table, const Names& names,
                     const Names& inputs) {
  for (int component = 0; component < static_cast<int>(names.size()); ++component) {
    Setting zero = table[names[component]];
    const auto is_it = [&](const FieldSource& source) { return source.component == component; };
    if (std::ranges::any_of(sources, is_it)) continue;
    zero.type = Setting::Type::integer;
    sources.push_back({component, Definitions().compile(zero, inputs)});
  }
}

}  // namespace

Names formula_inputs(const Problem& problem, Scope scope) {
  Names inputs(first_cell_input);
  std::copy_n(axis_names.begin(), problem.grid.dimension, inputs.begin());
  const auto add = [&](const Names& names) {
    inputs.insert(inputs.end(), names.begin(), names.end());
  };
  inputs[time_input] = "t";
  if (scope >= Scope::time_and_material) add(problem.material_names);
  if (scope >= Scope::variables) add(problem.model.variables);
  if (scope >= Scope::state) add(problem.model.derived_fields);
  return inputs;
}

FieldSources read_fields(const Setting& table, const Names& names, const Names& inputs,
                         const Definitions& definitions, int data_dimension,
                         const Names& other_keys) {
  Names keys = names;
  keys.insert(keys.end(), other_keys.begin(), other_keys.end());
  keys.emplace_back("sampling");
  table.allow_only(keys);
  const auto sampling = static_cast<Sampling>(table["sampling"].choice({"average", "center"}, 0));

  FieldSources sources;
  for (int component = 0; component < static_cast<int>(names.size()); ++component) {
    const Setting value = table[names[component]];
    if (value.type == Setting::Type::table && data_dimension > 0) {
      const DataFile file =
          read_data_file(definitions.with_constants(value), DataFile::Use::field, data_dimension);
      sources.push_back({component, {value.origin, {}, {}, {}}, sampling, file});
    } else if (value.given()) {
      sources.push_back({component, definitions.compile(value, inputs), sampling});
    }
  }
  return sources;
}

void read_material(const Setting& table, const Definitions& definitions, Problem& problem) {
  Names names;
  for (const MaterialRule& rule : problem.model.materials) names.push_back(rule.name);
  problem.has_capacity = table["capacity"].given();
  Names absent;
  (problem.has_capacity ? names : absent).emplace_back("capacity");
  for (const MaterialRule& extra : problem.model.rules.extra_materials)
    (table[extra.name].given() ? names : absent).push_back(extra.name);

  const Names inputs = formula_inputs(problem, Scope::time);
  problem.material = read_fields(table, names, inputs, definitions, problem.grid.dimension, absent);
  for (const MaterialRule& rule : problem.model.materials) {
    if (rule.required && !table[rule.name].given()) {
      table[rule.name].expected("a number or a formula, which " + problem.model.name + " needs");
    }
  }
  for (FieldSource& source : problem.material) {
    if (source.component < problem.capacity_component() && !source.data &&
        problem.model.materials[source.component].is_at_center)
      source.sampling = Sampling::center;
  }
  fill_with_zeros(problem.material, table, names, inputs);
  problem.material_names = names;
}

FieldSources read_source(const Setting& table, const Definitions& definitions,
                         const Problem& problem) {
  const Model& model = problem.model;
  const Names own = formula_inputs(problem, Scope::variables);
  Graph graph;
  Terms terms = graph.inputs(static_cast<int>(own.size()));
  std::map<std::string, Term> fields;
  for (std::size_t n = first_cell_input; n < own.size(); ++n) fields["__" + own[n]] = terms[n];

  // A derived field stands for its formula, whose slopes tell how stiff the source is.
  Names inputs = own;
  for (std::size_t n = 0; n < model.derived_formulas.size(); ++n) {
    if (definitions.has(model.derived_fields[n])) continue;
    inputs.push_back(model.derived_fields[n]);
    terms.push_back(parse(model.derived_formulas[n], table.origin, graph, fields));
  }
  FieldSources sources = read_fields(table, model.variables, inputs, definitions, 0);
  for (FieldSource& source : sources) {
    source.formula.expression = graph.extract(graph.insert(source.formula.expression, terms));
    source.formula.inputs = own;
    source.formula.note_uses();
  }
  return sources;
}

void check_time_series(const Problem& problem) {
  const double end = problem.time.end;
  const auto require = [&](const FieldSources& sources, double from, double to) {
    for (const FieldSource& source : sources) {
      for (const Node& node : source.formula.expression.nodes) {
        if (node.series && from <= end) node.series->require(from, std::min(to, end));
      }
    }
  };
  require(problem.initial, 0, 0);
  require(problem.exact, end, end);
  for (const auto* sources : {&problem.output_fields, &problem.source, &problem.material})
    require(*sources, 0, end);
  const std::vector<Event>& events = problem.events;
  for (std::size_t n = 0; n <= events.size(); ++n) {
    const double from = n == 0 ? 0 : events[n - 1].time;
    if (n > 0) require(events[n - 1].state, from, from);
    for (const Boundary& side : n == 0 ? problem.boundaries : events[n - 1].boundaries) {
      require(side.values, from, n < events.size() ? events[n].time : end);
    }
  }
}

FieldSources read_initial(const Setting& table, const Definitions& definitions,
                          const Problem& problem) {
  const Names& variables = problem.model.variables;
  if (!table.given()) table.expected("a table with formulas for " + join(variables));
  const Names inputs = formula_inputs(problem, Scope::time_and_material);
  FieldSources sources = read_state(table, definitions, problem, problem.grid.dimension);
  fill_with_zeros(sources, table, variables, inputs);
  return sources;
}

FieldSources read_exact(const Setting& table, const Definitions& definitions,
                        const Problem& problem) {
  const Model& model = problem.model;
  const int dimension = problem.grid.dimension;
  // A few primitives alone are output fields; with the first and the last they are a whole state.
  if (is_primitive(table, model) && table[model.primitives.front()].given() &&
      table[model.primitives.back()].given()) {
    return read_state(table, definitions, problem, dimension);
  }
  const Names outputs = problem.output_names();
  const bool takes_derived = model.rules.read_derived_state != nullptr;
  FieldSources sources =
      read_fields(table, outputs, formula_inputs(problem, Scope::time_and_material), definitions,
                  dimension, takes_derived ? model.derived_fields : Names{});
  // A derived field that is no output field stands for its variable.
  for (int v = 0; takes_derived && v < model.num_variables(); ++v) {
    const std::string& name = model.derived_fields[v];
    if (!table[name].given() || index_of(outputs, name) >= 0) continue;
    if (table[model.variables[v]].given()) refuse_doubled_names(table, model);
    sources.push_back(source_of(
        model.rules.read_derived_state(table, definitions, problem, Scope::time_and_material), v));
  }
  std::ranges::sort(sources, [](const FieldSource& a, const FieldSource& b) {
    return a.component < b.component;
  });
  return sources;
}

}  // namespace sharpwave
