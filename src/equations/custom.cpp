// The keys of name = "custom".
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "equations/catalog.hpp"
#include "equations/custom_system.hpp"
#include "equations/header.hpp"
#include "formula/parse.hpp"
#include "input/definitions.hpp"
#include "problem/field_names.hpp"

namespace sharpwave {
namespace {

const Names formula_keys{"variables",  "material", "vector",   "flux",   "flux_y",   "flux_z",
                         "matrix",     "matrix_y", "matrix_z", "speeds", "speeds_y", "speeds_z",
                         "admissible", "odd",      "odd_y",    "odd_z"};

std::string key_along(const std::string& key, int axis) {
  return axis == 0 ? key : key + "_" + axis_names[axis];
}

/// Reads the formulas for one direction after another.
class SystemReader {
 public:
  SystemReader(const EquationContext& context, const Model& model)
      : keys_(context.keys), definitions_(*context.definitions), model_(model) {
    names_.insert(names_.end(), model.variables.begin(), model.variables.end());
    for (const MaterialRule& rule : model.materials) names_.push_back(rule.name);
  }

  CustomSystem::Direction read(int axis) {
    axis_ = axis;
    const bool has_own =
        keys_[key_along("flux", axis)].given() || keys_[key_along("matrix", axis)].given();
    if (!has_own && axis == 0) keys_["flux"].expected("a table of fluxes, or else equation.matrix");
    const Terms flux = read_flux(part("flux"));
    const Terms matrix = read_matrix(part("matrix"));
    const Part speeds = part("speeds");
    if (speeds.setting.type != Setting::Type::list || speeds.setting.children.size() != 2)
      speeds.setting.expected("two formulas, [slowest, fastest]");
    const Terms bounds{term(speeds.setting.children[0], speeds.normal),
                       term(speeds.setting.children[1], speeds.normal)};
    const Setting test = keys_["admissible"];
    const Term is_admissible = test.given() ? condition(test) : graph_.number(1);
    return {graph_.extract(flux), graph_.extract(matrix), graph_.extract(bounds),
            graph_.extract({is_admissible}), speeds.setting.origin};
  }

  /// All formulas so far, with the definitions that they use.
  const std::string& text() const { return text_; }

 private:
  /// A key for this axis, whose names must be rotated to it, or that for x, which serves as it is.
  struct Part {
    Setting setting;
    int normal;
  };

  Part part(const std::string& key) const {
    const Setting own = keys_[key_along(key, axis_)];
    if (own.given() || !keys_[key].given()) return {own, axis_};
    if (model_.vector_variable < 0) {
      own.refuse(
          fmt::format("is missing. Give it, or else name in equation.vector the x component "
                      "that turns {} to this direction",
                      key));
    }
    return {keys_[key], 0};
  }

  int place(int variable, int normal) const {
    return rotated(variable, model_.vector_variable, normal);
  }

  Term term(const Setting& setting, int normal) {
    const Formula formula = definitions_.compile(setting, names_);
    Terms inputs(first_cell_input);
    for (int n = 0; n < first_cell_input; ++n) {
      if (!formula.uses[n]) continue;
      setting.refuse(
          fmt::format("depends on {}; put that part in a field of [material], and list "
                      "the field in equation.material",
                      names_[n]));
    }
    for (int n = 0; first_cell_input + n < formula.input_count(); ++n)
      inputs.push_back(graph_.input(place(n, normal)));
    text_ += fmt::format("[{}: {}]", lower_case(setting.origin.key), formula.text);
    return graph_.insert(formula.expression, inputs)[0];
  }

  Term condition(const Setting& setting) {
    const Term value = term(setting, axis_);
    if (!is_condition(graph_[value].op)) setting.expected("a condition, such as \"h > 0\"");
    return value;
  }

  Terms read_flux(const Part& flux) {
    Terms terms(model_.num_variables(), graph_.number(0));
    if (!flux.setting.given()) return terms;
    if (terms.size() == 1 && flux.setting.type != Setting::Type::table)
      return {term(flux.setting, flux.normal)};
    flux.setting.allow_only(model_.variables);
    for (int v = 0; v < model_.num_variables(); ++v) {
      const Setting entry = flux.setting[model_.variables[v]];
      if (entry.given()) terms[place(v, flux.normal)] = term(entry, flux.normal);
    }
    return terms;
  }

  Terms read_matrix(const Part& matrix) {
    const std::size_t size = model_.variables.size();
    Terms terms(size * size, graph_.number(0));
    if (!matrix.setting.given()) return terms;
    const auto list_of_size = [&](const Setting& list, const char* what) {
      if (list.type != Setting::Type::list || list.children.size() != size)
        list.expected(fmt::format("a list of {} {}, one for each variable", size, what));
      return list.children;
    };
    const std::vector<Setting> rows = list_of_size(matrix.setting, "rows");
    for (int i = 0; i < model_.num_variables(); ++i) {
      const std::vector<Setting> row = list_of_size(rows[i], "entries in a row");
      for (int j = 0; j < model_.num_variables(); ++j)
        terms[place(i, matrix.normal) * size + place(j, matrix.normal)] =
            term(row[j], matrix.normal);
    }
    return terms;
  }

  const Setting& keys_;
  const Definitions& definitions_;
  const Model& model_;
  Names names_{"x", "y", "z", "t"};
  Graph graph_;
  int axis_ = 0;
  std::string text_;
};

void check_formula_names(const Setting& list) {
  for (const Setting& entry : list.children) {
    if (is_built_in(entry.text()) || entry.text().size() > 64 || entry.text()[0] == '_')
      entry.expected("a name of up to 64 characters that starts with a letter, and is no function");
  }
}

void read_wall(const Setting& keys, const CustomSystem& system, int axis, Model& model) {
  const std::string key = key_along("odd", axis);
  const unsigned normal = system.vector < 0 ? 0 : 1U << (system.vector + axis);
  unsigned odd = normal;
  if (keys[key].given()) {
    for (const Setting& entry : keys[key].list()) odd |= 1U << entry.choice(model.variables);
  }
  model.odd_variables[axis] = odd & ~normal;
  if (odd != 0 && has_mirror_image(system, axis, odd)) return;
  Names flipped;
  for (int v = 0; v < system.variables; ++v) {
    if ((odd >> v & 1U) != 0) flipped.push_back(model.variables[v]);
  }
  model.why_no_wall[axis] = fmt::format(
      "the mirror image of a solution in {}, with {} reversed, does not solve the equation; list "
      "in equation.{} all the variables that change sign at this wall",
      axis_names[axis], odd == 0 ? "nothing" : join(flipped), key);
}

Model make_from_formulas(const EquationContext& context) {
  const Setting& keys = context.keys;
  Names allowed{"name", "header", "type"};
  allowed.insert(allowed.end(), formula_keys.begin(), formula_keys.end());
  keys.allow_only(allowed);
  if (keys["type"].given()) keys["type"].refuse("needs equation.header, the file that defines it");

  Model model = read_field_names(context);
  check_formula_names(keys["variables"]);
  check_formula_names(keys["material"]);
  if (model.materials.size() >= max_fields)  // the capacity may join them
    keys["material"].refuse(fmt::format("may name at most {} fields", max_fields - 1));

  CustomSystem system{model.num_variables(),
                      static_cast<int>(model.materials.size()),
                      model.vector_variable,
                      {},
                      false,
                      keys.origin};
  SystemReader reader(context, model);
  for (int axis = 0; axis < context.grid.dimension; ++axis) {
    system.directions.push_back(reader.read(axis));
    system.has_matrix = system.has_matrix || keys[key_along("matrix", axis)].given();
  }
  for (int axis = 0; axis < context.grid.dimension; ++axis) read_wall(keys, system, axis, model);
  model.formulas = fmt::format("vector {} odd {} {}", model.vector_variable,
                               fmt::join(model.odd_variables, " "), reader.text());
  model.is_scalar = model.has_eigenvectors = system.variables == 1;
  model.has_waves = system.variables <= 2;  // HLL has two
  model.has_face_quadrature = context.grid.dimension >= 2 && !system.has_matrix;
  if (keys["admissible"].given())
    model.requirement = "equation.admissible asks for " + keys["admissible"].text();
  model.code = custom_code(system);
  add_host_checks(model, system);
  return model;
}

Model make_custom(const EquationContext& context) {
  if (!context.keys["header"].given()) return make_from_formulas(context);
  for (const std::string& key : formula_keys) {
    if (context.keys[key].given())
      context.keys[key].refuse("cannot go with equation.header, which gives the whole equation");
  }
  return model_from_header(context);
}

}  // namespace

CatalogEntry custom_entry() {
  Names keys = formula_keys;
  keys.insert(keys.end(), {"header", "type"});
  return {"custom", "your own system, from formulas or a C++ header", 3, keys, make_custom, true};
}

}  // namespace sharpwave
