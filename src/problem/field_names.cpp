#include "problem/field_names.hpp"

#include <fmt/format.h>

namespace sharpwave {
namespace {

/// `taken` gathers the names so far.
Names read_names(const Setting& list, Names& taken) {
  Names names;
  if (list.list().size() > max_fields)
    list.refuse(fmt::format("may name at most {} fields", max_fields));
  for (const Setting& entry : list.list()) {
    const std::string name = entry.text();
    if (!is_identifier(name)) entry.expected("a name of letters, digits and underscores");
    if (index_of({"x", "y", "z", "t", "pi"}, name) >= 0)
      entry.refuse(fmt::format("the name '{}' is taken", name));
    if (const int other = index_ignoring_case(taken, name); other >= 0) {
      entry.refuse(fmt::format("the name '{}' is taken{}", name,
                               taken[other] == name ? "" : ", since keys ignore letter case"));
    }
    taken.push_back(name);
    names.push_back(name);
  }
  return names;
}

}  // namespace

Model read_field_names(const EquationContext& context) {
  const Setting& keys = context.keys;
  Model model;
  Names taken{"capacity", "sampling", "type", "time"};
  model.variables = read_names(keys["variables"], taken);
  if (model.variables.empty()) keys["variables"].expected("at least one name");
  const Names materials = keys["material"].given() ? read_names(keys["material"], taken) : Names{};
  for (const std::string& name : materials) model.materials.push_back({name, false, true, ""});
  model.vector_variable = keys["vector"].choice(model.variables, -1);
  if (model.vector_variable >= 0 &&
      model.vector_variable + context.grid.dimension > model.num_variables())
    keys["vector"].refuse("must be the x component, with the other components after it");
  model.parameters = {{"variables", "['" + join(model.variables, "', '") + "']"}};
  return model;
}

}  // namespace sharpwave
