#include "fields/sampler.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/interrupt.hpp"
#include "base/notice.hpp"
#include "base/parallel.hpp"
#include "formula/calculus.hpp"
#include "grid/resample.hpp"

namespace sharpwave {
namespace {

int batch_of(const Expression& expression) {
  return expression.external_batch() > 0 ? expression.external_batch() : Program::batch;
}

/// What the polynomial through the values at the Gauss nodes, x fastest, foretells at a corner.
Term extrapolated(Terms values, const Index3& corner, const Point& widths) {
  for (int axis = 0; axis < 3; ++axis) {
    if (widths[axis] == 0) continue;
    Terms sums(values.size() / 5, values[0].graph->number(0));
    for (std::size_t n = 0; n < values.size(); ++n)
      sums[n / 5] = sums[n / 5] + to_upper_end[corner[axis] == 1 ? n % 5 : 4 - n % 5] * values[n];
    values = sums;
  }
  return values[0];
}

/// An external function shows no conditions. It has a jump or a kink in a cell where its values at
/// the nodes do not foretell those at the corners.
Term is_rough(const Terms& at_nodes, const Terms& at_corners, const Point& widths, double noise) {
  const Term middle = at_nodes[at_nodes.size() / 2];
  Term miss = middle.graph->number(0);
  Term range = miss;
  for (int n = 0; n < 8; ++n) {
    const Term foretold = extrapolated(at_nodes, {n % 2, n / 2 % 2, n / 4}, widths);
    miss = larger(miss, magnitude(at_corners[n] - foretold));
    range = larger(range, magnitude(at_corners[n] - middle));
  }
  return smooth_miss * range + noise < miss;
}

/// One expression for a cell's whole quadrature. Its outputs are the mean, and whether the cell
/// must be done again point by point: because it holds a jump or a kink, or because so large an
/// expression would not fit in memory.
Expression whole_quadrature(const CellMeans& means, int input_count) {
  const Expression& formula = means.expression;
  const auto axes = 3 - std::count(means.widths.begin(), means.widths.end(), 0.0);
  const bool has_conditions = std::ranges::any_of(formula.nodes, &Node::can_jump);
  const bool is_line = axes == 1 && (has_conditions || formula.external_batch() == 0);
  Graph graph;
  if (static_cast<double>(formula.nodes.size()) * std::pow(5, axes) > 1e6 ||
      (means.resolves_jumps && is_line))
    return graph.extract({graph.number(0), graph.number(1)});

  const Terms inputs = graph.inputs(input_count);
  const Terms at_center = graph.insert_nodes(formula, inputs);
  Term is_broken = graph.number(0);
  std::vector<bool> is_seen;
  std::map<std::size_t, Terms> externals;  // their values at the nodes, and then at the corners
  const auto value_at = [&](const Terms& point) {
    const Terms here = graph.insert_nodes(formula, point);
    for (std::size_t n = 0; n < here.size() && means.resolves_jumps; ++n) {
      if (formula.nodes[n].external) externals[n].push_back(here[n]);
      if (!formula.nodes[n].can_jump()) continue;
      const Term differs = graph.operation(Op::not_equal, here[n], at_center[n]);
      is_seen.resize(std::max<std::size_t>(is_seen.size(), differs.id + 1));
      if (!is_seen[differs.id]) is_broken = is_broken + differs;
      is_seen[differs.id] = true;
    }
    return here[formula.outputs[0]];
  };
  const Term mean = cell_mean(value_at, inputs, means.widths);
  for_cells({{0, 0, 0}, {2, 2, 2}}, [&](const Index3& corner) {
    Terms point = inputs;
    for (int axis = 0; axis < 3; ++axis)
      point[axis] = point[axis] + (2 * corner[axis] - 1) * probe_limit * means.widths[axis];
    value_at(point);
  });
  for (const auto& [n, v] : externals) {
    is_broken = is_broken + is_rough({v.begin(), v.end() - 8}, {v.end() - 8, v.end()}, means.widths,
                                     formula.nodes[n].external->noise);
  }
  return graph.extract({mean, is_broken});
}

/// The means of the cells from `begin` to `end`. `program` is their whole quadrature.
std::vector<double> means_of(const CellMeans& means, Program& program, const Grid& grid,
                             const HostField& material, Offset begin, Offset end) {
  const auto value_of = [&](int input, const Index3& cell) {
    if (input == time_input) return means.time;
    return input < 3 ? grid.position(input, cell[input] + 0.5 + means.shift[input])
                     : material(input - first_cell_input, cell);
  };
  const int batch = batch_of(means.expression);
  std::vector<double> result;
  std::vector<Offset> pending;
  for (Offset first = begin; first < end; first += batch) {
    const auto count = static_cast<int>(std::min<Offset>(batch, end - first));
    for (int input = 0; input < program.inputs(); ++input) {
      if (!program.reads(input)) continue;
      double* to = program.input(input);
      for_cells(material.block, first, first + count,
                [&](const Index3& cell) { *to++ = value_of(input, cell); });
    }
    stop_if_interrupted();
    program.run(count);
    result.insert(result.end(), program.output(0), program.output(0) + count);
    for (int n = 0; n < count; ++n) {
      if (program.output(1)[n] != 0) pending.push_back(first + n);
    }
  }

  for (std::size_t first = 0; first < pending.size(); first += batch) {
    std::vector<Index3> cells;
    Sites centers;
    for (std::size_t n = 0; n < std::min<std::size_t>(batch, pending.size() - first); ++n) {
      const Index3& cell = cells.emplace_back(material.block.cell(pending[first + n]));
      centers.push_back({{value_of(0, cell), value_of(1, cell), value_of(2, cell)}, n});
    }
    const SiteFunction f = at_sites(means.expression, [&](int input, const Site& site) {
      return value_of(input, cells[site.cell]);
    });
    const auto found =
        (means.resolves_jumps ? piecewise_means : smooth_means)(f, centers, means.widths);
    for (std::size_t n = 0; n < found.size(); ++n) result[pending[first + n] - begin] = found[n];
  }
  return result;
}

}  // namespace

SiteFunction at_sites(const Expression& expression,
                      const std::function<double(int, const Site&)>& input) {
  const int batch = batch_of(expression);
  Program program(expression, expression.input_count(), batch);
  return [=](const Sites& sites) mutable {
    stop_if_interrupted();
    std::vector<double> values(sites.size());
    for (std::size_t first = 0; first < sites.size(); first += batch) {
      const auto count = static_cast<int>(std::min<std::size_t>(batch, sites.size() - first));
      for (int index = 0; index < program.inputs(); ++index) {
        if (!program.reads(index) || (index >= 3 && !input)) continue;
        std::transform(&sites[first], &sites[first] + count, program.input(index),
                       [&](const Site& s) { return index < 3 ? s.at[index] : input(index, s); });
      }
      program.run(count);
      std::copy_n(program.output(0), count, &values[first]);
    }
    return values;
  };
}

Point sampling_widths(const FieldSource& source, const Grid& grid) {
  Point widths{};
  for (int axis = 0; axis < 3; ++axis) {
    if (source.sampling == Sampling::average && source.formula.uses[axis])
      widths[axis] = grid.spacing(axis);
  }
  return widths;
}

void for_cell_means(const CellMeans& means, const Grid& grid, const HostField& material,
                    const std::function<void(const Index3&, double)>& take) {
  const int inputs = std::max(first_cell_input, means.expression.input_count());
  const Expression quadrature = whole_quadrature(means, inputs);
  const Offset cells = material.block.extent().product();
  const Offset batch = std::min<Offset>(batch_of(means.expression), cells);
  const Offset span = 128 * batch;  // enough to fill a batch with the few cells that hold a jump
  SetUpMeter meter(means.name, cells);
  const auto work = [&](Offset begin, Offset end) {
    Program program(quadrature, inputs, static_cast<int>(batch));
    for (Offset first = begin; first < end; first += span) {
      const Offset last = std::min(first + span, end);
      const std::vector<double> found = means_of(means, program, grid, material, first, last);
      auto mean = found.begin();
      for_cells(material.block, first, last, [&](const Index3& cell) { take(cell, *mean++); });
      meter.advance(last - first);
    }
  };
  if (means.expression.external_batch() > 0) return work(0, cells);
  in_parallel(cells, work);
}

void sample_fields(const FieldSources& sources, const Problem& problem, double time,
                   const HostField& material, const HostField& field) {
  const Grid& grid = problem.grid;
  for (const FieldSource& source : sources) {
    if (source.data) {
      const Resampling mean = source.resolves_jumps ? Resampling::layers : Resampling::mean;
      resample(*source.data, grid, source.sampling == Sampling::center ? Resampling::center : mean,
               field, source.component);
      continue;
    }
    const Formula& formula = source.formula;
    const CellMeans means{formula.origin.key, formula.expression, sampling_widths(source, grid),
                          source.resolves_jumps, time};
    for_cell_means(means, grid, material, [&](const Index3& cell, double value) {
      if (!std::isfinite(value))
        formula.origin.refuse(fmt::format("is not finite ({}) in {}", value, grid.describe(cell)));
      field(source.component, cell) = value;
    });
  }
}

}  // namespace sharpwave
