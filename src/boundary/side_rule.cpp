#include "boundary/side_rule.hpp"

#include <algorithm>

#include "fields/moving_material.hpp"
#include "fields/sampler.hpp"
#include "formula/calculus.hpp"

namespace sharpwave {
namespace {

class RuleMaker {
 public:
  RuleMaker(const Problem& problem, const Boundary& piece, int side)
      : problem_(problem),
        model_(problem.model),
        piece_(piece),
        axis_(side / 2),
        is_upper_(side % 2 == 1),
        inputs_(inputs_at_side(problem, graph_, side)) {
    rule_.kind = piece.kind;
  }

  SideRule of_values() {
    if (!takes_values(piece_.kind)) return rule_;
    if (model_.medium == Medium::water && piece_.kind != BoundaryKind::moving_wall) {
      open_water();
    } else if (drives_a_mirror()) {
      driven_mirror();
    } else {
      as_given();
    }
    rule_.is_just_outside = piece_.kind != BoundaryKind::moving_wall;
    rule_.is_centred = !is_linear(model_.medium) && piece_.kind != BoundaryKind::moving_wall &&
                       (rule_.is_at_side || !uses(axis_));
    // Other equations need the whole state, to tell whether it stays admissible.
    const bool can_be_judged = !rule_.is_at_side && model_.takes_incident &&
                               !problem_.material_moves() &&
                               static_cast<int>(outputs_.size()) == model_.num_variables();
    rule_.follows_stages = !problem_.scheme.is_classic() && uses(time_input) &&
                           (is_linear(model_.medium) || can_be_judged);
    return finish();
  }

  SideRule of_where() {
    rule_.is_at_side = true;
    add(0, *piece_.where, value(*piece_.where, inputs_));
    return finish();
  }

 private:
  bool is_sound() const {
    return model_.medium == Medium::sound || model_.medium == Medium::linear_solid;
  }

  bool uses(int input) const {
    return std::any_of(piece_.values.begin(), piece_.values.end(),
                       [&](const FieldSource& source) { return source.formula.uses[input]; });
  }

  bool varies_along_side() const { return uses((axis_ + 1) % 3) || uses((axis_ + 2) % 3); }

  const FieldSource* variable(int v) const { return piece_.find(model_.variables[v]); }
  Term material(int m) const { return inputs_[first_cell_input + m]; }

  Term value(const FieldSource& source, const Terms& at) {
    return graph_.insert(source.formula.expression, at)[0];
  }

  Point widths(const FieldSource& source) const {
    Point result = sampling_widths(source, problem_.grid);
    if (rule_.is_at_side) result[axis_] = 0;
    return result;
  }

  Term mean(const FieldSource& source) {
    return cell_mean(source.formula.expression, inputs_, widths(source));
  }

  void add(int slot, const FieldSource& source, Term term) {
    rule_.given |= 1U << slot;
    rule_.slots.push_back(slot);
    rule_.formulas.push_back(&source.formula);
    outputs_.push_back(term);
  }

  SideRule finish() {
    rule_.means = graph_.extract(outputs_);
    return rule_;
  }

  /// From here on the formulas are those of a later time, and of where the flow is then.
  void carry_by_plane_wave() {
    // Ghost cells with a wrong slope are first order, and those with none second order.
    if (problem_.material_moves() || !problem_.source.empty()) return;
    if (is_sound() && rule_.kind != BoundaryKind::given_velocity && varies_along_side()) return;
    rule_.is_at_side = rule_.is_plane_wave = true;
    const Term lag = graph_.input(lag_input(problem_));
    inputs_[time_input] = inputs_[time_input] + lag;
    if (model_.medium != Medium::tracer) return;
    const Term capacity = problem_.has_capacity ? inputs_.back() : graph_.number(1);
    for (int axis = 0; axis < problem_.grid.dimension; ++axis) {
      if (axis != axis_) inputs_[axis] = inputs_[axis] + material(axis) / capacity * lag;
    }
  }

  void as_given() {
    rule_.is_at_side =
        piece_.kind == BoundaryKind::moving_wall || piece_.kind == BoundaryKind::outlet;
    rule_.values = rule_.is_at_side ? 1 : model_.num_variables();
    const bool is_whole_sound =
        is_sound() && variable(0) != nullptr && variable(1 + axis_) != nullptr;
    const bool has_signal = uses(time_input) || varies_along_side();
    if ((is_whole_sound || model_.medium == Medium::tracer) && has_signal && !uses(axis_))
      carry_by_plane_wave();
    for (const FieldSource& source : piece_.values) {
      if (is_whole_sound && source.component == 0) rule_.compression = 0;
      if (is_whole_sound && source.component == 1 + axis_)
        rule_.motion = static_cast<int>(outputs_.size());
      add(source.component, source, mean(source));
    }
  }

  bool drives_a_mirror() const {
    if (!is_sound() || problem_.grid.cells[axis_] < problem_.scheme.ghosts()) return false;
    return piece_.kind == BoundaryKind::moving_wall ||
           (variable(0) == nullptr) != (variable(1 + axis_) == nullptr);
  }

  /// Its values are a pressure and a velocity, for a solid too: those are continuous.
  void driven_mirror() {
    const bool is_wall = piece_.kind == BoundaryKind::moving_wall;
    const bool is_pressure = !is_wall && variable(0) != nullptr;
    const FieldSource& source = is_wall ? piece_.values[0] : *variable(is_pressure ? 0 : 1 + axis_);
    rule_.kind = is_pressure ? BoundaryKind::given_pressure : BoundaryKind::given_velocity;
    rule_.values = 2;
    rule_.is_at_side = true;
    rule_.compression = 0;
    rule_.motion = 1;
    if (source.moves()) carry_by_plane_wave();
    Term signal = mean(source);
    if (model_.medium == Medium::linear_solid && !is_wall)
      signal = is_pressure ? -(material(1) * signal) : signal / material(0);
    add(0, source, is_pressure ? signal : graph_.number(0));
    add(1, source, is_pressure ? graph_.number(0) : signal);
  }

  void open_water() {
    rule_.kind = BoundaryKind::open_water;
    rule_.values = model_.num_variables();
    const auto mark = [&](WaterSide::Bit bit, bool is_so) { rule_.given |= is_so ? 1U << bit : 0; };
    const FieldSource* const surface = piece_.find("surface");
    const FieldSource* const height = surface != nullptr ? surface : variable(0);
    const auto speed = [&](int axis) { return piece_.find(model_.derived_fields[1 + axis]); };
    rule_.is_at_side =
        height == nullptr || (variable(1 + axis_) == nullptr && speed(axis_) == nullptr);
    mark(WaterSide::differs_by_layer, !rule_.is_at_side && uses(axis_));
    mark(WaterSide::is_incident, piece_.kind == BoundaryKind::incident);

    const auto depth_at = [&](const Terms& at) {
      return surface != nullptr ? value(*surface, at) - material(0) : value(*height, at);
    };
    if (height != nullptr) {
      add(WaterSide::depth, *height, cell_mean(depth_at, inputs_, widths(*height)));
      mark(WaterSide::depth_is_over_foot,
           surface != nullptr || height->formula.uses[first_cell_input]);
    }
    const auto add_flow = [&](int slot, int axis, double sign, WaterSide::Bit is_velocity) {
      if (const FieldSource* discharge = variable(1 + axis)) {
        add(slot, *discharge, sign * mean(*discharge));
      } else if (speed(axis) != nullptr && rule_.is_at_side) {
        add(slot, *speed(axis), sign * mean(*speed(axis)));
        mark(is_velocity, true);
      } else if (speed(axis) != nullptr) {
        Point both = widths(*height);
        for (int n = 0; n < 3; ++n) both[n] = std::max(both[n], widths(*speed(axis))[n]);
        const auto flow_at = [&](const Terms& at) {
          return larger(depth_at(at), graph_.number(0)) * value(*speed(axis), at);
        };
        add(slot, *speed(axis), sign * cell_mean(flow_at, inputs_, both));
      }
    };
    if (const FieldSource* discharge = piece_.find("discharge"))
      add(WaterSide::inflow, *discharge, mean(*discharge));
    add_flow(WaterSide::inflow, axis_, is_upper_ ? -1 : 1, WaterSide::inflow_is_velocity);
    if (problem_.grid.dimension == 1) return;
    add_flow(WaterSide::along, 1 - axis_, 1, WaterSide::along_is_velocity);
    if (piece_.kind == BoundaryKind::level || piece_.kind == BoundaryKind::discharge)
      add(WaterSide::along, piece_.values[0], graph_.number(0));  // water enters at right angles
  }

  const Problem& problem_;
  const Model& model_;
  const Boundary& piece_;
  int axis_;
  bool is_upper_;
  Graph graph_;
  Terms inputs_;
  Terms outputs_;
  SideRule rule_;
};

}  // namespace

SideRule rule_of(const Problem& problem, const Boundary& piece, int side) {
  return RuleMaker(problem, piece, side).of_values();
}

SideRule rule_of_where(const Problem& problem, const Boundary& piece, int side) {
  return RuleMaker(problem, piece, side).of_where();
}

Terms inputs_at_side(const Problem& problem, Graph& graph, int side) {
  const Grid& grid = problem.grid;
  const int axis = side / 2;
  Terms inputs = graph.inputs(lag_input(problem));
  Terms foot = inputs;
  foot[axis] = graph.number(grid.position(axis, side % 2 == 1 ? grid.cells[axis] - 0.5 : 0.5));
  const Terms material = material_at_time(problem, foot);
  std::copy(material.begin(), material.end(), inputs.begin() + first_cell_input);
  return inputs;
}

int lag_input(const Problem& problem) {
  return first_cell_input + static_cast<int>(problem.material_names.size());
}

}  // namespace sharpwave
