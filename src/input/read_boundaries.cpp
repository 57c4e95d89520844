// [boundary]
#include <fmt/format.h>

#include "input/read_parts.hpp"

namespace sharpwave {
namespace {

Names types_of_side(const Model& model) {
  Names types = boundary_names;
  for (const OwnSide& side : model.rules.own_sides) types.push_back(side.type);
  return types;
}

/// The index of a type among `names`. One that belongs to another equation is refused as such.
int read_type_of_side(const Setting& type, const Names& names, const Catalog& catalog) {
  const std::string text(trim(type.text_value));
  if (same_ignoring_case(text, "outflow")) return static_cast<int>(BoundaryKind::extrapolate);
  for (const CatalogEntry& entry : catalog) {
    for (const OwnSide& side : entry.own_sides) {
      if (same_ignoring_case(text, side.type) && index_of(names, side.type) < 0)
        type.refuse(fmt::format("'{}' is for {}; use inflow or extrapolate", text, entry.name));
    }
  }
  return type.choice(names);
}

void check_wall(const Setting& type, BoundaryKind kind, const Problem& problem, int axis) {
  const Model& model = problem.model;
  if (!model.why_no_wall[axis].empty()) type.refuse(model.why_no_wall[axis]);
  if (model.vector_variable < 0 && model.vector_material < 0 && model.odd_variables[axis] == 0) {
    type.refuse(model.name + " has no velocity that a wall could reflect");
  }
  if (kind == BoundaryKind::moving_wall && !model.has_inertia) {
    type.refuse(model.name + " has no momentum that a moving wall could change");
  }
  if (problem.grid.cells[axis] < problem.scheme.ghosts()) {
    type.refuse(fmt::format("a wall mirrors {} cells, but the grid has only {} in {}",
                            problem.scheme.ghosts(), problem.grid.cells[axis], axis_names[axis]));
  }
}

/// An incident wave is a whole state: with a variable left at zero, half of it would go outwards.
void check_incident(const Setting& setting, const Model& model, int axis) {
  if (!model.takes_incident) setting.refuse(model.name + " has no incident boundary; use inflow");
  if (is_primitive(setting, model)) return;
  for (int v = 0; v < model.num_variables() - model.idle_variables; ++v) {
    const int stored = rotated(v, model.vector_variable, axis);
    if (model.rules.read_derived_state && setting[model.derived_fields[stored]].given()) continue;
    if (!setting[model.variables[stored]].given()) {
      setting[model.variables[stored]].expected("the incident wave's value of this variable");
    }
  }
}

bool gives_only(const std::string& field, const Setting& table, const Model& model) {
  return table.type == Setting::Type::table &&
         std::ranges::all_of(model.field_names(), [&](const std::string& name) {
           return table[name].given() == (name == field);
         });
}

/// One kind, with its values. The table may also hold `other_keys`.
Boundary read_piece(const Setting& setting, const Definitions& definitions, const Problem& problem,
                    int axis, const Names& other_keys) {
  const Model& model = problem.model;
  const Names types = types_of_side(model);
  const bool is_table = setting.type == Setting::Type::table;
  if (is_table && !setting["type"].given()) {
    Names keys = model.field_names();
    keys.insert(keys.end(), {"type", "velocity", "sampling", "where"});
    for (const OwnSide& side : model.rules.own_sides) keys.push_back(side.value);
    setting.allow_only(keys);
  }
  const Setting type = is_table ? setting["type"] : setting;
  const int index = read_type_of_side(type, types, problem.catalog);
  const auto kind = std::min(static_cast<BoundaryKind>(index), BoundaryKind::open);
  Boundary boundary{kind, {}, setting.origin, types[index]};
  if (reflects(kind)) check_wall(type, kind, problem, axis);
  if (!takes_values(kind)) {
    if (is_table) setting.allow_only(other_keys);
    return boundary;
  }

  Names& names = boundary.names;
  names = model.rules.read_derived_state ? model.field_names() : model.variables;
  if (kind == BoundaryKind::moving_wall) names = {"velocity"};
  std::string positive_quantity;
  for (const OwnSide& side : model.rules.own_sides) {
    const bool is_meant = kind == BoundaryKind::inflow && !side.positive_quantity.empty() &&
                          gives_only(side.value, setting, model);
    if (side.type != boundary.type && !is_meant) continue;
    boundary = {BoundaryKind::open, {}, setting.origin, side.type, {side.value}};
    positive_quantity = side.positive_quantity;
  }
  if (is_table && names == model.variables) {
    boundary.values = read_state(setting, definitions, problem, 0, other_keys);
  } else if (is_table) {
    boundary.values = read_fields(setting, names, formula_inputs(problem, Scope::time_and_material),
                                  definitions, 0, other_keys);
  }
  if (boundary.values.empty()) {
    setting.refuse(fmt::format(R"(needs formulas for {}, as in {{ type = "{}", {} = "t / 2" }})",
                               join(names), type.text(), names[0]));
  }
  if (model.rules.read_derived_state) refuse_doubled_names(setting, model);
  const Formula& first = boundary.values[0].formula;
  if (!positive_quantity.empty() && first.expression.input_count() == 0 && Evaluator(first)() <= 0)
    first.origin.refuse(fmt::format("the {} must be positive", positive_quantity));
  if (kind == BoundaryKind::incident) check_incident(setting, model, axis);
  return boundary;
}

/// The ghost kernel mirrors the material of a wall among other kinds, which these would not see.
void check_wall_in_list(const Setting& entry, const Problem& problem) {
  const Model& model = problem.model;
  if (model.vector_material >= 0)
    entry.refuse(model.name + " can have no wall on part of a side; use extrapolate");
  if (problem.material_varies() && (problem.scheme.multidimensional || !model.takes_incident)) {
    entry.refuse("where the material varies, a wall on part of a side does not combine with " +
                 (model.takes_incident ? "scheme.multidimensional" : model.name));
  }
}

Boundary read_list(const Setting& list, const Definitions& definitions, const Problem& problem,
                   int axis) {
  if (list.children.empty()) list.expected("at least one kind of boundary");
  Boundary side{BoundaryKind::mixed, {}, list.origin};
  const auto add = [&](FieldSource source, const std::string& name) {
    source.component = static_cast<int>(side.names.size());
    side.values.push_back(source);
    side.names.push_back(name);
  };
  for (const Setting& entry : list.children) {
    Boundary piece = read_piece(entry, definitions, problem, axis, {"type", "where"});
    if (piece.kind == BoundaryKind::periodic) entry.refuse("only a whole side can be periodic");
    Setting where = entry.type == Setting::Type::table ? entry["where"] : Setting();
    if (&entry == &list.children.back()) {
      if (where.given())
        where.refuse("the last entry takes the rest of the side, and has no 'where'");
      if (side.pieces.empty()) return piece;
      where.type = Setting::Type::integer;
      where.number_value = 1;
    } else if (!where.given()) {
      entry.refuse(R"(each entry but the last needs a condition, such as where = "t < 1")");
    }
    if (reflects(piece.kind)) check_wall_in_list(entry, problem);
    piece.where = {0,
                   definitions.compile(where, formula_inputs(problem, Scope::time_and_material))};
    add(*piece.where, piece.type + " where");
    for (const FieldSource& source : piece.values) add(source, piece.names[source.component]);
    side.pieces.push_back(piece);
  }
  return side;
}

Boundary read_side(const Setting& setting, const Definitions& definitions, const Problem& problem,
                   int axis) {
  if (setting.type == Setting::Type::list) return read_list(setting, definitions, problem, axis);
  if (setting.type == Setting::Type::table && setting["where"].given() &&
      index_ignoring_case(problem.model.variables, "where") < 0) {
    setting["where"].refuse(
        R"(belongs in a list that says what the rest is, as in [{ type = ..., where = ... }, "wall"])");
  }
  return read_piece(setting, definitions, problem, axis, {"type"});
}

}  // namespace

Boundaries read_boundaries(const Setting& table, const Definitions& definitions,
                           const Problem& problem, const Boundaries* before) {
  const int sides = 2 * problem.grid.dimension;
  Names keys(side_names.begin(), side_names.begin() + sides);
  keys.emplace_back("all");
  table.allow_only(keys);

  Boundaries boundaries = before != nullptr ? *before : Boundaries{};
  const Names types = types_of_side(problem.model);
  bool used_all = false;
  for (int side = 0; side < sides; ++side) {
    const Setting own = table[side_names[side]];
    const Setting setting = own.given() ? own : table["all"];
    used_all = used_all || !own.given();
    if (setting.given()) {
      boundaries[side] = read_side(setting, definitions, problem, side / 2);
    } else if (before == nullptr) {
      own.expected("this key or 'all', with one of: " + join(types));
    }
  }
  if (!used_all && table["all"].type == Setting::Type::text)
    read_type_of_side(table["all"], types, problem.catalog);

  for (int side = 0; side < sides; ++side) {
    const int opposite = side % 2 == 0 ? side + 1 : side - 1;
    if (boundaries[side].kind == BoundaryKind::periodic &&
        boundaries[opposite].kind != BoundaryKind::periodic) {
      const int blamed = table[side_names[side]].given() ? side : opposite;
      boundaries[blamed].origin.refuse(fmt::format("{} is periodic, so {} must be periodic too",
                                                   side_names[side], side_names[opposite]));
    }
  }
  return boundaries;
}

}  // namespace sharpwave
