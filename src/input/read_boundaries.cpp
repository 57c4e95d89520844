// [boundary]
#include <fmt/format.h>

#include "input/read_parts.hpp"

namespace sharpwave {
namespace {

BoundaryKind kind_of_side(const Setting& type) {
  if (same_ignoring_case(trim(type.text_value), "outflow")) return BoundaryKind::extrapolate;
  return static_cast<BoundaryKind>(type.choice(boundary_names));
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
    const int stored = turned(v, model.vector_variable, axis);
    if (model.medium == Medium::water && setting[model.derived_fields[stored]].given()) continue;
    if (!setting[model.variables[stored]].given()) {
      setting[model.variables[stored]].expected("the incident wave's value of this variable");
    }
  }
}

void check_medium(const Setting& type, BoundaryKind kind, const Model& model) {
  const bool is_for_water = kind == BoundaryKind::level || kind == BoundaryKind::discharge;
  if (is_for_water && model.medium != Medium::water)
    type.refuse(fmt::format("'{}' is for shallow_water; use inflow", type.text()));
  if (kind == BoundaryKind::outlet && model.medium != Medium::gas)
    type.refuse(fmt::format("'{}' is for euler; use inflow or extrapolate", type.text()));
}

bool gives_only_pressure(const Setting& table, const Model& model) {
  if (model.medium != Medium::gas || table.type != Setting::Type::table) return false;
  const Names names = model.field_names();
  return std::all_of(names.begin(), names.end(),
                     [&](const std::string& name) { return table[name].given() == (name == "p"); });
}

Names names_of_values(BoundaryKind kind, const Model& model) {
  if (kind == BoundaryKind::moving_wall) return {"velocity"};
  if (kind == BoundaryKind::level) return {"surface"};
  if (kind == BoundaryKind::discharge) return {"discharge"};
  if (kind == BoundaryKind::outlet) return {"p"};
  return model.medium == Medium::water ? model.field_names() : model.variables;
}

void check_pressure(const Formula& p) {
  if (p.expression.input_count() == 0 && Evaluator(p)() <= 0)
    p.origin.refuse("the pressure must be positive");
}

/// One kind, with its values. The table may also hold `other_keys`.
Boundary read_piece(const Setting& setting, const Definitions& definitions, const Problem& problem,
                    int axis, const Names& other_keys) {
  const Model& model = problem.model;
  const bool is_table = setting.type == Setting::Type::table;
  if (is_table && !setting["type"].given()) {
    Names keys = model.field_names();
    keys.insert(keys.end(), {"type", "velocity", "discharge", "sampling", "where"});
    setting.allow_only(keys);
  }
  const Setting type = is_table ? setting["type"] : setting;
  Boundary boundary{kind_of_side(type), {}, setting.origin};
  BoundaryKind& kind = boundary.kind;
  check_medium(type, kind, model);
  if (reflects(kind)) check_wall(type, kind, problem, axis);
  if (!takes_values(kind)) {
    if (is_table) setting.allow_only(other_keys);
    return boundary;
  }

  if (kind == BoundaryKind::inflow && gives_only_pressure(setting, model))
    kind = BoundaryKind::outlet;
  const Names& names = boundary.names = names_of_values(kind, model);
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
  if (model.medium == Medium::water) refuse_doubled_water(setting, model);
  if (kind == BoundaryKind::outlet) check_pressure(boundary.values[0].formula);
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
    add(*piece.where, name_of(piece.kind, boundary_names) + " where");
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
  bool used_all = false;
  for (int side = 0; side < sides; ++side) {
    const Setting own = table[side_names[side]];
    const Setting setting = own.given() ? own : table["all"];
    used_all = used_all || !own.given();
    if (setting.given()) {
      boundaries[side] = read_side(setting, definitions, problem, side / 2);
    } else if (before == nullptr) {
      own.expected("this key or 'all', with one of: " + join(boundary_names));
    }
  }
  if (!used_all && table["all"].type == Setting::Type::text) kind_of_side(table["all"]);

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
