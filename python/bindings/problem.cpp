#include "bindings.hpp"
#include "equations/catalog.hpp"
#include "input/document.hpp"
#include "input/read_problem.hpp"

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
  nb::class_<Problem>(module, "Problem")
      .def_ro("title", &Problem::title)
      .def_ro("resolved", &Problem::resolved)
      .def_ro("frame_times", &Problem::frame_times)
      .def_ro("materials", &Problem::material_names)
      .def_prop_ro("equation", [](P p) { return p.model.name; })
      .def_prop_ro("parameters", [](P p) { return p.model.parameters; })
      .def_prop_ro("variables", [](P p) { return p.model.variables; })
      .def_prop_ro("modulus_powers", [](P p) { return p.model.rules.modulus_powers; })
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
