#include <cstring>

#include "bindings.hpp"
#include "equations/catalog.hpp"
#include "fields/effective_material.hpp"
#include "fields/initial_data.hpp"
#include "input/document.hpp"
#include "input/read_problem.hpp"
#include "run/query.hpp"

namespace sharpwave::python {
namespace {

nb::object to_python(const Setting& setting) {
  if (setting.is_number()) return nb::float_(setting.number_value);
  if (setting.type == Setting::Type::flag) return nb::bool_(setting.flag());
  if (setting.type == Setting::Type::table) {
    const nb::dict table;
    for (const Setting& entry : setting.children) table[entry.name.c_str()] = to_python(entry);
    return nb::borrow(table);
  }
  if (setting.type != Setting::Type::list) return to_str(setting.text_value);
  nb::list entries;
  for (const Setting& entry : setting.children) entries.append(to_python(entry));
  return nb::borrow(entries);
}

/// Python holds a file's text as bytes, since only the parser judges its encoding.
std::string text_in(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

nb::object tables_of(const nb::bytes& text, const Names& overrides, const Path& file) {
  return to_python(parse_toml(text_in(text), file.string(), overrides));
}

Problem parse(const nb::bytes& bytes, const Names& overrides, const Path& file) {
  const std::string text = text_in(bytes);
  Problem problem;
  call([&] { problem = parse_problem(text, built_in_equations(), overrides, file.string()); });
  problem.inputs.push_back({"the problem file", file});
  return problem;
}

/// `function` is a Bound of _functions.py, and must outlive the result.
std::shared_ptr<const External> external_of(nb::handle function) {
  const auto evaluate = [function](int count, const double* x, const double* y, const double* z,
                                   double* result) {
    const std::size_t size = sizeof(double) * count;
    bool is_done = false;
    call_back([&] {
      const nb::bytes values(function(nb::bytes(x, size), nb::bytes(y, size), nb::bytes(z, size)));
      std::memcpy(result, values.data(), std::min(size, values.size()));
      is_done = true;
    });
    if (!is_done) throw Interrupted();  // `call` throws what Python raised in its place
  };
  return std::make_shared<External>(
      External{evaluate, nb::cast<std::vector<int>>(function.attr("axes")),
               nb::cast<int>(function.attr("batch")), nb::cast<double>(function.attr("noise"))});
}

/// The cell values of the `wanted` fields of [material], [initial] or [exact]; of all if none is.
Arrays sample_table(const Problem& problem, const std::string& table, const Names& wanted) {
  const Box whole{{0, 0, 0}, problem.grid.cells};
  const bool is_material = table == "material";
  const bool is_exact = table == "exact";
  const FieldSources& sources = is_material ? problem.material
                                : is_exact  ? problem.exact
                                            : problem.initial;
  const Names names = is_material ? problem.material_names : problem.output_names();
  const OwnedField material(Layout(3, whole.end, static_cast<int>(problem.material.size()), 0),
                            whole);
  const auto uses_material = [](const FieldSource& source) {
    return source.formula.expression.input_count() > first_cell_input;
  };
  if (is_material || std::any_of(sources.begin(), sources.end(), uses_material)) {
    sample_material(problem, material, Mixing::effective);
    if (mixes_materials(problem)) mix_materials(problem, material);
  }
  Arrays found;
  if (table == "initial" && wanted.empty()) {  // a fault is then blamed on the name that was given
    const OwnedField q(Layout(3, whole.end, problem.model.num_variables(), 0), whole);
    sample_initial_state(problem, material, q);
    for (int v = 0; v < q.layout.components; ++v) found.add(names[v], problem.grid, q, v);
    return found;
  }
  const OwnedField field(Layout(3, whole.end, 1, 0), whole);
  for (FieldSource source : sources) {
    const std::string& name = names[source.component];
    if (!wanted.empty() && index_ignoring_case(wanted, name) < 0) continue;
    if (!is_material) {
      source.component = 0;
      sample_fields({source}, problem, is_exact ? problem.time.end : 0, material, field);
    }
    found.add(name, problem.grid, is_material ? material : field, source.component);
  }
  return found;
}

nb::dict sample(const nb::bytes& bytes, const Names& overrides, const Path& file,
                const nb::dict& functions, const std::string& table, const Names& wanted) {
  const std::string text = text_in(bytes);
  Externals externals;
  for (const auto [name, f] : functions) externals[nb::cast<std::string>(name)] = external_of(f);
  Problem problem;
  Arrays found;
  call([&] {
    problem = parse_problem(text, built_in_equations(), overrides, file.string(), externals);
    found = sample_table(problem, table, wanted);
  });
  return found.to_dict(problem.grid);
}

/// It shares nothing with a solver, and so need not wait for a run in another thread.
nb::bytes query(const Names& words, const nb::bytes& input) {
  const std::string answer = answer_query(words, {input.c_str(), input.size()});
  return nb::bytes(answer.data(), answer.size());
}

template <class Value>
std::vector<Value> along_axes(const Problem& problem, const Value* values) {
  return {values, values + problem.grid.dimension};
}

}  // namespace

void bind_problem(nb::module_& module) {
  using P = const Problem&;
  module.def("read_text", [](const Path& file) {
    const std::string text = read_text(file, max_problem_bytes);
    return nb::bytes(text.data(), text.size());
  });
  module.def("tables_of", tables_of);
  module.def("parse", parse);
  module.def("sample", sample);
  module.def("query", query);
  nb::class_<Problem>(module, "Problem")
      .def_ro("title", &Problem::title)
      .def_ro("resolved", &Problem::resolved)
      .def_ro("frame_times", &Problem::frame_times)
      .def_ro("materials", &Problem::material_names)
      .def_prop_ro("equation", [](P p) { return p.model.name; })
      .def_prop_ro("parameters", [](P p) { return p.model.parameters; })
      .def_prop_ro("variables", [](P p) { return p.model.variables; })
      .def_prop_ro("state_names", [](P p) { return p.model.state_names(); })
      .def_prop_ro("derived", [](P p) { return p.model.derived_fields; })
      .def_prop_ro("primitives", [](P p) { return p.model.primitives; })
      .def_prop_ro("has_modulus", [](P p) { return p.model.has_modulus(); })
      .def_prop_ro("material_varies", [](P p) { return p.material_varies(); })
      .def_prop_ro("is_single", [](P p) { return p.scheme.is_single(); })
      .def_prop_ro("end", [](P p) { return p.time.end; })
      .def_prop_ro("cells", [](P p) { return along_axes(p, p.grid.cells.entries); })
      .def_prop_ro("lower", [](P p) { return along_axes(p, p.grid.lower.data()); })
      .def_prop_ro("upper", [](P p) { return along_axes(p, p.grid.upper.data()); })
      .def_prop_ro("moving_materials",
                   [](P p) {
                     Names names;
                     for (const FieldSource& source : p.material) {
                       if (source.moves()) names.push_back(p.material_names[source.component]);
                     }
                     return names;
                   })
      .def_prop_ro("gauges", [](P p) {
        std::vector<std::pair<std::string, std::vector<double>>> gauges;
        for (const Gauge& gauge : p.gauges)
          gauges.emplace_back(gauge.name, along_axes(p, gauge.position.data()));
        return gauges;
      });
}

}  // namespace sharpwave::python
