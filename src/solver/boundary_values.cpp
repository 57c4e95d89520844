#include "solver/boundary_values.hpp"

#include <algorithm>
#include <cmath>

#include "formula/calculus.hpp"
#include "solver/moving_material.hpp"
#include "solver/sampler.hpp"

namespace sharpwave {
namespace {

/// A side keeps at most this many numbers from one stage to the next.
constexpr double max_steady_values = 1 << 24;

Box feet_of_side(const Layout& layout, int axis, bool upper, bool has_corners) {
  Box feet = layout.interior();
  feet.end[0] = padded(feet.end[0]);
  for (int earlier = 0; has_corners && earlier < axis; ++earlier) {
    feet.begin[earlier] -= corner_width;
    feet.end[earlier] += corner_width;
  }
  feet.begin[axis] = upper ? layout.cells[axis] - 1 : 0;
  feet.end[axis] = feet.begin[axis] + 1;
  return feet;
}

/// The means of a side's formulas over a ghost cell, or over the wall. They see the material of the
/// cell that the ghost cell stands on.
Expression side_means(const Problem& problem, const FieldSources& sources, const GhostSide& side,
                      int input_count) {
  const Grid& grid = problem.grid;
  Graph graph;
  Terms inputs = graph.inputs(input_count);
  Terms foot = inputs;
  foot[side.axis] =
      graph.number(grid.position(side.axis, side.upper ? grid.cells[side.axis] - 0.5 : 0.5));
  const Terms material = material_at_time(problem, foot);
  std::copy(material.begin(), material.end(), inputs.begin() + first_cell_input);
  Terms means;
  for (const FieldSource& source : sources) {
    Point widths = sampling_widths(source, grid);
    if (side.kind == BoundaryKind::moving_wall) widths[side.axis] = 0;
    means.push_back(cell_mean(source.formula.expression, inputs, widths));
  }
  return graph.extract(means);
}

}  // namespace

SideValues::SideValues(const Problem& problem, const FieldSources& sources, const GhostSide& side,
                       const HostField& material)
    : grid_(problem.grid),
      sources_(sources),
      side_(side),
      material_(material),
      inputs_(first_cell_input + material.layout.components) {
  const Expression means = side_means(problem, sources, side, inputs_);
  for (const Node& node : means.nodes) {
    varies_ = varies_ || (node.op == Op::input && node.index == time_input);
    if (node.op != Op::input || node.index == time_input) continue;
    if (node.index != side.axis) columns_ = side.columns;
    if (node.index == side.axis && side.kind != BoundaryKind::moving_wall)
      layers_ = material.layout.ghosts;
  }
  std::vector<bool> varying(inputs_);
  varying[time_input] = true;
  const Hoisted parts = hoist(means, varying);
  const auto terms = static_cast<int>(parts.fixed.outputs.size());
  const bool fits = 1.0 * terms * columns_ * layers_ <= max_steady_values;
  if (fits) steady_ = parts.fixed;
  program_.emplace(fits ? parts.rest : means, inputs_ + terms, Program::batch);
}

Index3 SideValues::foot_of(int column) const {
  const Box& block = material_.block;
  Index3 foot = side_.feet.cell(column);
  for (int axis = 0; axis < 3; ++axis) {  // padding repeats the cell before it
    const int beyond = side_.has_corners ? corner_width : 0;
    const int last = std::min(block.end[axis] + beyond, grid_.cells[axis]) - 1;
    foot[axis] = std::clamp(block.begin[axis] + foot[axis], 0, last);
  }
  return foot;
}

void SideValues::give_places(Program& program, int first, int count) const {
  const int axis = side_.axis;
  const double wall = side_.upper ? grid_.upper[axis] : grid_.lower[axis];
  const double outward = (side_.upper ? 1 : -1) * grid_.spacing(axis);
  for (int n = 0; n < count; ++n) {
    const int layer = (first + n) / columns_;
    const Index3 foot = foot_of((first + n) % columns_);
    Point center = grid_.center(foot);
    center[axis] = side_.kind == BoundaryKind::moving_wall ? wall : wall + (layer + 0.5) * outward;
    for (int input = 0; input < 3; ++input) program.input(input)[n] = center[input];
    for (int input = first_cell_input; input < inputs_; ++input)
      program.input(input)[n] = material_(input - first_cell_input, foot);
  }
}

/// Not in the constructor, since the material's ghost cells are filled later.
void SideValues::keep_steady_terms() {
  const int points = columns_ * layers_;
  Program steady(steady_, inputs_, Program::batch);
  steady_values_.resize(steady_.outputs.size() * points);
  for (int first = 0; first < points; first += Program::batch) {
    const int count = std::min(+Program::batch, points - first);
    give_places(steady, first, count);
    steady.run(count);
    for (int term = 0; term < steady.outputs(); ++term)
      std::copy_n(steady.output(term), count, &steady_values_[Offset{term} * points + first]);
  }
}

const Formula* SideValues::evaluate(double time, double* values) {
  const auto terms = static_cast<int>(steady_.outputs.size());
  if (terms > 0 && steady_values_.empty()) keep_steady_terms();
  const int points = columns_ * layers_;
  const Formula* not_finite = nullptr;
  Program& program = *program_;
  std::fill_n(program.input(time_input), std::min(+Program::batch, points), time);
  for (int layer = 0; layer < layers_; ++layer) {
    for (int column = 0; column < columns_; column += Program::batch) {
      const int first = layer * columns_ + column;
      const int count = std::min(+Program::batch, columns_ - column);
      if (terms == 0) give_places(program, first, count);
      for (int term = 0; term < terms; ++term)
        std::copy_n(&steady_values_[Offset{term} * points + first], count,
                    program.input(inputs_ + term));
      program.run(count);
      for (int n = 0; n < program.outputs(); ++n) {
        const double* means = program.output(n);
        double* to = values + side_.value_index(layer, sources_[n].component, column);
        std::copy_n(means, count, to);
        if (columns_ == 1) std::fill_n(to, side_.columns, *means);
        if (not_finite == nullptr &&
            !std::all_of(means, means + count, [](double mean) { return std::isfinite(mean); }))
          not_finite = &sources_[n].formula;
      }
    }
  }
  const Offset per_layer = Offset{side_.values} * side_.columns;
  for (int layer = layers_; layer < material_.layout.ghosts; ++layer)
    std::copy_n(values + side_.first_value, per_layer, values + side_.value_index(layer, 0, 0));
  return not_finite;
}

BoundaryValues::BoundaryValues(const Problem& problem, const Boundaries& boundaries,
                               const Neighbours& neighbours, const HostField& material) {
  for (int number = 0; number < 2 * problem.grid.dimension; ++number) {
    const Boundary& boundary = boundaries[number];
    GhostSide& side = plan_.sides[number];
    side.kind = boundary.kind;
    side.axis = number / 2;
    side.upper = number % 2 == 1;
    if (reflects(side.kind)) side.odd = problem.model.odd_variables[side.axis];
    side.has_corners = problem.scheme.multidimensional || problem.model.looks_sideways;
    side.feet = feet_of_side(material.layout, side.axis, side.upper, side.has_corners);
    side.columns = static_cast<int>(side.feet.extent().product());
    if (!takes_values(side.kind) || neighbours[number] != no_neighbour) continue;

    side.values = side.kind == BoundaryKind::moving_wall ? 1 : problem.model.num_variables();
    side.first_value = plan_.values_per_stage;
    plan_.values_per_stage = side.value_index(material.layout.ghosts, 0, 0);
    for (const FieldSource& source : boundary.values) side.given |= 1U << source.component;
    sides_.emplace_back(number, SideValues(problem, boundary.values, side, material));
  }
}

const Formula* BoundaryValues::evaluate(double time, double* values, bool only_varying) {
  const Formula* not_finite = nullptr;
  for (auto& side : sides_) {
    if (only_varying && !side.second.varies()) continue;
    const Formula* failed = side.second.evaluate(time, values);
    if (not_finite == nullptr) not_finite = failed;
  }
  return not_finite;
}

std::vector<std::pair<Offset, Offset>> BoundaryValues::varying_ranges() const {
  std::vector<std::pair<Offset, Offset>> ranges;
  for (const auto& [number, values] : sides_) {
    if (values.varies()) ranges.push_back(values.range());
  }
  return ranges;
}

void BoundaryValues::for_columns(
    const std::function<void(const GhostSide&, int, const Index3&)>& visit) const {
  for (const auto& [number, values] : sides_) {
    const GhostSide& side = plan_.sides[number];
    for (int column = 0; column < side.columns; ++column)
      visit(side, column, values.foot_of(column));
  }
}

}  // namespace sharpwave
