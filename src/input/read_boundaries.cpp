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
    if (!setting[model.variables[stored]].given()) {
      setting[model.variables[stored]].expected("the incident wave's value of this variable");
    }
  }
}

Boundary read_side(const Setting& setting, const Definitions& definitions, const Problem& problem,
                   int axis) {
  const bool is_table = setting.type == Setting::Type::table;
  if (is_table && !setting["type"].given()) {
    Names keys{"type", "velocity", "sampling"};
    keys.insert(keys.end(), problem.model.variables.begin(), problem.model.variables.end());
    setting.allow_only(keys);
  }
  const Setting type = is_table ? setting["type"] : setting;
  Boundary boundary{kind_of_side(type), {}, setting.origin};
  if (reflects(boundary.kind)) check_wall(type, boundary.kind, problem, axis);
  if (!takes_values(boundary.kind)) {
    if (is_table) setting.allow_only({"type"});
    return boundary;
  }

  const Names names =
      boundary.kind == BoundaryKind::moving_wall ? Names{"velocity"} : problem.model.variables;
  if (is_table && boundary.kind == BoundaryKind::moving_wall) {
    boundary.values = read_fields(setting, names, formula_inputs(problem, Scope::time_and_material),
                                  definitions, 0, {"type"});
  } else if (is_table) {
    boundary.values = read_state(setting, definitions, problem, 0, {"type"});
  }
  if (boundary.values.empty()) {
    setting.refuse(fmt::format(R"(needs formulas for {}, as in {{ type = "{}", {} = "t / 2" }})",
                               join(names), type.text(), names[0]));
  }
  if (boundary.kind == BoundaryKind::incident) check_incident(setting, problem.model, axis);
  return boundary;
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
